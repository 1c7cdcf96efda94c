"""A relay that puts a round trip between a client and a server on loopback. Linux only."""

import asyncio
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from ftp_servers import LOOPBACK

FAR_SIDE = "127.0.0.2"
"""Each relayed port has the same number here as on LOOPBACK, so the relay need not understand FTP."""


@contextmanager
def delayed(ports: Iterable[int], round_trip: float) -> Iterator[None]:
    def accept(port: int, client: asyncio.StreamReader, to_client: asyncio.StreamWriter) -> None:
        relay = asyncio.create_task(_relay(port, round_trip, client, to_client))
        relays.add(relay)  # The event loop holds its tasks only weakly.
        relay.add_done_callback(relays.discard)

    async def serve() -> None:
        listeners = [await asyncio.start_server(partial(accept, port), FAR_SIDE, port) for port in ports]
        ready.set()
        await asyncio.to_thread(stop.wait)
        for listener in listeners:
            listener.close()

    relays: set[asyncio.Task[None]] = set()
    ready, stop = threading.Event(), threading.Event()
    thread = threading.Thread(target=lambda: asyncio.run(serve()))
    thread.start()
    try:
        if not ready.wait(10):
            raise TimeoutError("the relay did not start")
        yield
    finally:
        stop.set()
        thread.join()


async def _relay(port: int, round_trip: float, client: asyncio.StreamReader, to_client: asyncio.StreamWriter) -> None:
    # A server learns of a connection with the third packet of the TCP handshake.
    await asyncio.sleep(1.5 * round_trip)
    with suppress(OSError):
        server, to_server = await asyncio.open_connection(LOOPBACK, port)
        await asyncio.gather(_carry(client, to_server, round_trip / 2), _carry(server, to_client, round_trip / 2))
        to_server.close()
    to_client.close()


async def _carry(source: asyncio.StreamReader, sink: asyncio.StreamWriter, delay: float) -> None:
    """Delays each chunk by the same time, so that latency does not limit throughput."""
    clock = asyncio.get_running_loop().time
    in_flight: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

    async def take_in() -> None:
        with suppress(OSError):
            while chunk := await source.read(1 << 20):
                in_flight.put_nowait((clock() + delay, chunk))
        in_flight.put_nowait((clock() + delay, b""))

    async def hand_on() -> None:
        while True:
            due, chunk = await in_flight.get()
            await asyncio.sleep(due - clock())
            if not chunk:
                break
            sink.write(chunk)
        with suppress(OSError):
            sink.write_eof()

    await asyncio.gather(take_in(), hand_on())
