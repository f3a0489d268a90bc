from beamtab.cli import main

main(prog_name="beamtab")
