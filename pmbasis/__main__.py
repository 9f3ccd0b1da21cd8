from pmbasis.cli.main import main

main()
