from symgrind.cli.main import main

main()
