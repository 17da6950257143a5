package io.github.serialring.cli;

import io.github.serialring.internal.tool.Toolbox;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "list",
        description = "Lists this machine's serial ports, without opening any.",
        footer = "  serialring list")
final class ListCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Failure, Output.Closed {
        List<List<String>> ports;
        try {
            ports = Toolbox.listPorts();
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

    static List<List<String>> rows(List<List<String>> ports) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("PORT", "DESCRIPTION", "USB ID", "SERIAL", "STABLE PATH"));
        for (List<String> port : ports) {
            rows.add(port.stream()
                    .map(cell -> cell.isEmpty() ? "-" : Toolbox.escape(cell))
                    .toList());
        }
        return rows;
    }
}
