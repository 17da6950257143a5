package io.github.serialring.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The ser2net device server, on loopback in front of a pseudo-terminal. */
public final class Ser2net implements AutoCloseable {
    private final Process process;

    /** {@code accepter} is {@code tcp} or {@code telnet(rfc2217),tcp}. */
    public Ser2net(Path folder, String accepter, int port, Pty pty) throws IOException {
        Path program = Extras.program("ser2net");
        Path configuration = Files.writeString(
                folder.resolve("ser2net.yaml"),
                String.join(
                        "\n",
                        "connection: &test",
                        "  accepter: " + accepter + "," + Loopback.HOST + "," + port,
                        "  connector: serialdev," + pty.path() + ",9600n81,local",
                        ""));
        process = new ProcessBuilder(program.toString(), "-n", "-u", "-c", configuration.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("ser2net.log").toFile())
                .start();
        String listening = String.format(Locale.ROOT, "0100007F:%04X 00000000:0000 0A", port);
        Waits.eventually()
                .until(() -> Files.readString(Path.of("/proc/net/tcp")).contains(listening));
    }

    /** Sends a signal such as {@code STOP} or {@code CONT}. */
    public void signal(String name) throws IOException, InterruptedException {
        Signals.send(name, process);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
