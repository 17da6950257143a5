"""Serves units 1 and 2 on a terminal. Register N of unit U holds U * 10000 + N, and other units stay silent."""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer
from pymodbus.transaction import ModbusAsciiFramer, ModbusRtuFramer


def unit(number):
    return ModbusSlaveContext(hr=ModbusSequentialDataBlock(0, [number * 10000 + n for n in range(2000)]), zero_mode=True)


async def serve(port, framing):
    server = ModbusSerialServer(
        ModbusServerContext({1: unit(1), 2: unit(2)}, single=False),
        ModbusRtuFramer if framing == "modbus-rtu" else ModbusAsciiFramer,
        port=port,
        baudrate=115200,
        ignore_missing_slaves=True,
        broadcast_enable=True,
    )
    await server.start()
    print("listening", flush=True)
    await asyncio.Event().wait()


asyncio.run(serve(*sys.argv[1:]))
