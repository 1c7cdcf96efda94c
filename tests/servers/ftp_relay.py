"""A relay between a client and a server on loopback, which plays a slow or a faulty network. Linux only."""

import asyncio
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from functools import partial

from ftp_servers import LOOPBACK, Server

FAR_SIDE = "127.0.0.2"
"""Each relayed port has the same number here as on LOOPBACK, so the relay need not understand FTP, TLS or SSH."""


class Fate(Enum):
    """What becomes of one chunk of bytes."""

    PASS = auto()
    CUT = auto()
    """Half of it arrives, and its connection ends in good order, which FTP takes for the end of a file.

    An FTP command in plain text is lost whole instead. It travels in one packet, and ProFTPD would carry out the half,
    on a path that the client never named.
    """
    DROP = auto()
    """It is lost, and its connection ends."""
    OUTAGE = auto()
    """It is lost, and every connection ends."""
    STALL = auto()
    """It is lost, with all that follows it, and its connection stays open."""


class Relay:
    def __init__(self, round_trip: float) -> None:
        self.round_trip = round_trip
        self.judge: Callable[[], Fate] = lambda: Fate.PASS
        """Called for each chunk, in either direction."""
        self.logins = 0
        """How many connections the server's own port has had."""
        self._ends: set[asyncio.StreamWriter] = set()
        self._tasks: set[asyncio.Task[None]] = set()

    async def serve(self, server: Server, ready: threading.Event, stop: threading.Event) -> None:
        def accept(port: int, client: asyncio.StreamReader, to_client: asyncio.StreamWriter) -> None:
            if port == server.port:
                self.logins += 1
            has_commands = port == server.port and server.scheme == "ftp"
            task = asyncio.create_task(self._connect(port, client, to_client, has_commands))
            self._tasks.add(task)  # The event loop holds its tasks only weakly.
            task.add_done_callback(self._tasks.discard)

        ports = [server.port, *server.data_ports]
        listeners = [await asyncio.start_server(partial(accept, port), FAR_SIDE, port) for port in ports]
        ready.set()
        await asyncio.to_thread(stop.wait)
        for listener in listeners:
            listener.close()

    async def _connect(
        self, port: int, client: asyncio.StreamReader, to_client: asyncio.StreamWriter, has_commands: bool
    ) -> None:
        # A server learns of a connection with the third packet of the TCP handshake.
        await asyncio.sleep(1.5 * self.round_trip)
        with suppress(OSError):
            server, to_server = await asyncio.open_connection(LOOPBACK, port)
            ends = {to_client, to_server}
            self._ends |= ends
            await asyncio.gather(
                self._carry(client, to_server, ends, has_commands),
                self._carry(server, to_client, ends, has_commands=False),
            )
            self._ends -= ends
            to_server.close()
        to_client.close()

    async def _carry(
        self,
        source: asyncio.StreamReader,
        sink: asyncio.StreamWriter,
        ends: set[asyncio.StreamWriter],
        has_commands: bool,
    ) -> None:
        """Delays each chunk by the same time, so that latency does not limit throughput."""
        clock = asyncio.get_running_loop().time
        delay = self.round_trip / 2
        in_flight: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

        async def take_in() -> None:
            with suppress(OSError):
                while chunk := await source.read(1 << 20):
                    in_flight.put_nowait((clock() + delay, chunk))
            in_flight.put_nowait((clock() + delay, b""))

        async def hand_on() -> None:
            fate = Fate.PASS
            while True:
                due, chunk = await in_flight.get()
                await asyncio.sleep(due - clock())
                if not chunk:
                    break
                if fate is Fate.PASS and not sink.is_closing():
                    fate = self.judge()
                    if fate is Fate.CUT and has_commands:
                        fate = Fate.DROP
                    self._deliver(chunk, fate, sink, ends)
            with suppress(OSError):
                sink.write_eof()

        await asyncio.gather(take_in(), hand_on())

    def _deliver(self, chunk: bytes, fate: Fate, sink: asyncio.StreamWriter, ends: set[asyncio.StreamWriter]) -> None:
        if fate is Fate.PASS:
            sink.write(chunk)
        elif fate is Fate.CUT:
            sink.write(chunk[: len(chunk) // 2])
        if fate in (Fate.CUT, Fate.DROP, Fate.OUTAGE):
            for end in self._ends if fate is Fate.OUTAGE else ends:
                end.close()


@contextmanager
def relayed(server: Server, round_trip: float = 0) -> Iterator[Relay]:
    """Makes `server` answer at FAR_SIDE as well."""
    relay = Relay(round_trip)
    ready, stop = threading.Event(), threading.Event()
    thread = threading.Thread(target=lambda: asyncio.run(relay.serve(server, ready, stop)))
    thread.start()
    try:
        if not ready.wait(30):
            raise TimeoutError("the relay did not start")
        yield relay
    finally:
        stop.set()
        thread.join()
