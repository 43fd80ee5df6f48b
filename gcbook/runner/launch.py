"""The script that starts a kernel for `execute`. It imports nothing of gcbook's."""

import atexit
import gc
import os
import sys

if __name__ == "__main__":
    if not sys.flags.safe_path:
        del sys.path[0]  # this folder
    # Importing and drawing make many lasting objects, which frequent collections only pass over.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # slow to load, and of no use here
    if "--progress" in sys.argv:
        sys.argv.remove("--progress")
        # The kernel is about to take over stderr. `gcbook.parallel` writes to this copy.
        os.environ["GCBOOK_TERMINAL"] = f"{os.getpid()}:{os.dup(2)}"

    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance()
