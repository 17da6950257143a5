"""pyserial's RFC 2217 server in front of its loop-back port, which also wires RTS to CTS and DTR to DSR.

Usage: pyserial-server.py PORT binary|text. It serves one client at a time and prints what reaches the port. The data "pause"
makes it ask the client to stop sending, until a line comes on standard input.
"""

import contextlib
import socket
import sys
import threading

import serial
from serial import rfc2217


class Port(serial.serial_for_url("loop://").__class__):
    def _reconfigure_port(self):
        super()._reconfigure_port()
        print("baud", self.baudrate, flush=True)

    def _update_break_state(self):
        print("break", self.break_condition, flush=True)


class Client:
    def __init__(self, connection, binary):
        self.connection = connection
        self.binary = binary
        self.lock = threading.Lock()

    def write(self, data):
        if self.binary or data != rfc2217.IAC + rfc2217.DO + rfc2217.BINARY:
            with self.lock:
                self.connection.sendall(data)


def resume_on_request(manager):
    for _ in sys.stdin:
        manager.rfc2217_send_subnegotiation(rfc2217.SERVER_FLOWCONTROL_RESUME)


def serve(connection, binary):
    client = Client(connection, binary)
    port = Port("loop://", timeout=0)
    manager = rfc2217.PortManager(port, client)
    if not binary:
        manager._telnet_options = [known for known in manager._telnet_options if known.option != rfc2217.BINARY]
    while received := client.connection.recv(1024):
        data = b"".join(manager.filter(received))
        if data:
            print("data", data.hex(), flush=True)
        if b"pause" in data:
            manager.rfc2217_send_subnegotiation(rfc2217.SERVER_FLOWCONTROL_SUSPEND)
            threading.Thread(target=resume_on_request, args=[manager], daemon=True).start()
        port.write(data)
        client.write(b"".join(manager.escape(port.read(len(data)))))
        manager.check_modem_lines()


listener = socket.create_server(("127.0.0.1", int(sys.argv[1])))
print("listening", flush=True)
while True:
    with contextlib.suppress(ConnectionError):
        serve(listener.accept()[0], sys.argv[2] == "binary")
