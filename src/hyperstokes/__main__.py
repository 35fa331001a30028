from hyperstokes.cli import main

main()
