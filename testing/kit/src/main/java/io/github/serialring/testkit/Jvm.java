package io.github.serialring.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A child JVM whose output goes to a file. Closing it kills it. */
public final class Jvm implements AutoCloseable {
    private final Process process;
    private final Path output;

    public Jvm(ProcessBuilder builder, Path output) throws IOException {
        this.output = output;
        process = builder.redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    /** A java command that starts quickly. */
    public static ProcessBuilder java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData"));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    /** Like {@link #java}, with this JVM's class path. */
    public static ProcessBuilder withClassPath(String... arguments) {
        ProcessBuilder builder = java("-cp", System.getProperty("java.class.path"));
        builder.command().addAll(List.of(arguments));
        return builder;
    }

    public Process process() {
        return process;
    }

    public String output() {
        try {
            return Wire.text(Files.readAllBytes(output));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void awaitOutput(String text) {
        Waits.eventually().pollInterval(Duration.ofMillis(10)).untilAsserted(() -> {
            boolean alive = process.isAlive();
            String seen = output();
            if (!seen.contains(text)) {
                String failure = "no '" + text + "' in:\n" + seen;
                if (alive) {
                    throw new AssertionError(failure);
                }
                throw new IllegalStateException(failure);
            }
        });
    }

    /** Sends SIGTERM and returns the exit code. */
    public int terminate() throws InterruptedException {
        process.toHandle().destroy();
        return awaitExit();
    }

    public int awaitExit() throws InterruptedException {
        if (!process.waitFor(Waits.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw new AssertionError("the JVM did not exit:\n" + output());
        }
        return process.exitValue();
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
