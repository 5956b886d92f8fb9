/// Lifting makes and frees many small objects on all threads, where this allocator saves a fifth.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    cadsh::main()
}
