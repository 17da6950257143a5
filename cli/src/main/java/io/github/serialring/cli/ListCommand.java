package io.github.serialring.cli;

import io.github.serialring.internal.link.PortInfo;
import io.github.serialring.internal.link.PortList;
import io.github.serialring.internal.text.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
        name = "list",
        description = "Lists this machine's serial ports, without opening any.",
        footer = "  serialring list")
final class ListCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Failure, Output.Closed {
        List<PortInfo> ports;
        try {
            ports = PortList.scan();
        } catch (IOException e) {
            throw new Failure(Failure.GENERAL, "The ports cannot be listed: " + e.getMessage());
        }
        if (ports.isEmpty()) {
            System.err.println(
                    "No serial ports were found. Check the cable, and in a container that the device is granted.");
        } else {
            Output.table(rows(ports));
        }
        return 0;
    }

    static List<List<String>> rows(List<PortInfo> ports) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("PORT", "DESCRIPTION", "USB ID", "SERIAL", "STABLE PATH"));
        for (PortInfo port : ports) {
            rows.add(Stream.of(port.path(), port.description(), port.usbId(), port.serialNumber(), port.stablePath())
                    .map(cell -> cell == null || cell.isEmpty() ? "-" : Printable.escape(cell))
                    .toList());
        }
        return rows;
    }
}
