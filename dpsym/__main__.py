from dpsym.cli.app import main

main()
