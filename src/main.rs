fn main() {
    cadsh::main()
}
