"""Long calls, which report progress and stop at Ctrl-C.

Python raises KeyboardInterrupt in the main thread only, and ctypes swallows whatever a callback
raises. So the main thread never runs a callback: it starts the call in another thread and waits,
and when it is interrupted it has the callback cancel the call. Where no thread is to be had, the
main thread makes the call itself, and Ctrl-C may not stop it.
"""

import sys
import threading
from collections.abc import Callable, Mapping

from ._abi import Handle, ProgressCallback, call
from ._options import native_options

Progress = Callable[[int, int], object]


def _started(thread: threading.Thread) -> bool:
    """Python 3.12 refuses new threads to atexit functions, and a job's limits may allow none."""
    try:
        thread.start()
    except RuntimeError:
        return False
    return True


class Job:
    """Options with a progress callback, and the means to make calls that use them."""

    def __init__(self, options: Mapping[str, object], progress: Progress | None = None) -> None:
        self.options = native_options(options)
        stops: list[BaseException] = []

        def report(context: int | None, done: int, total: int) -> bool:
            if progress and not stops:
                try:
                    progress(done, total)
                except BaseException as error:
                    stops.append(error)
            return bool(stops)

        self._stops = stops
        self._callback = ProgressCallback(report)
        call("options_set_progress", self.options, self._callback, None)

    @property
    def stopped(self) -> bool:
        return bool(self._stops)

    def call(self, name: str, *arguments: object) -> None:
        failures: list[BaseException] = []
        ended = threading.Event()

        def work() -> None:
            try:
                call(name, *arguments)
            except BaseException as error:
                failures.append(error)
            ended.set()

        # A thread that is started while Python shuts down may never run.
        if threading.current_thread() is not threading.main_thread() or sys.is_finalizing():
            work()
        else:
            thread = threading.Thread(target=work, name="farris", daemon=True)
            try:
                if not _started(thread):
                    work()
                # The timeout is for a signal that the system hands to another thread.
                while not ended.wait(0.1):
                    pass
            except BaseException as interrupt:
                self._stops.append(interrupt)
                # A second Ctrl-C stops the waiting, and leaves the call to end by itself.
                if thread.ident is not None:
                    ended.wait()
                raise
        if self._stops:
            raise self._stops[0]
        if failures:
            # A reference left here would form a cycle with the traceback, and keep the handles.
            raise failures.pop()

    def create(self, kind: str, name: str, *arguments: object) -> Handle:
        """Makes a call whose last output is a new handle."""
        handle = Handle(kind)
        self.call(name, *arguments, handle.output)
        return handle
