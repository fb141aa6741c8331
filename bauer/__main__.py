from bauer.cli import main

main()
