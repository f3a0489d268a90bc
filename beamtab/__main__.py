"""The `beamtab` program."""

import gc


def run() -> None:
    # Looking for garbage among modules as they are imported would take a tenth of a short run.
    gc.disable()
    from beamtab.cli import main

    gc.freeze()
    gc.set_threshold(100_000)
    gc.enable()
    try:
        main(prog_name="beamtab")
    finally:
        # Nor is it worth looking on the way out.
        gc.freeze()


if __name__ == "__main__":
    run()
