package io.github.serialring.testkit;

import java.io.IOException;

/** The signals that {@link Process} cannot send. */
public final class Signals {
    private Signals() {}

    /** Sends one such as {@code STOP} or {@code CONT}. */
    public static void send(String name, Process process) throws IOException, InterruptedException {
        Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
        if (kill.waitFor() != 0) {
            throw new IOException("SIG" + name + " did not reach process " + process.pid());
        }
    }
}
