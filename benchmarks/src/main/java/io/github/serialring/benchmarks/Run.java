package io.github.serialring.benchmarks;

import io.github.serialring.testkit.Jvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** One {@link Contender} in a fresh JVM with default compilers and collector. */
final class Run implements AutoCloseable {
    private static final int MOST_MINUTES = 10;

    final Jvm jvm;

    Run(Path scratch, String heap, long warmUp, long timed, long paced, String way, List<String> sources)
            throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms" + heap,
                "-Xmx" + heap,
                "-XX:+AlwaysPreTouch",
                "-cp",
                System.getProperty("java.class.path"),
                Contender.class.getName(),
                Long.toString(warmUp),
                Long.toString(timed),
                Long.toString(paced),
                way));
        command.addAll(sources);
        jvm = new Jvm(new ProcessBuilder(command), scratch.resolve("contender.log"));
    }

    Run ready() {
        jvm.awaitOutput("ready");
        return this;
    }

    /** Waits for the end, and files the named figures. */
    void collect(Results results, String table, String row, String... columns) throws InterruptedException {
        if (!jvm.process().waitFor(MOST_MINUTES, TimeUnit.MINUTES)
                || jvm.process().exitValue() != 0) {
            throw new IllegalStateException(row + " did not get all of its messages:\n" + jvm.output());
        }
        for (String column : columns) {
            String prefix = column.replace('µ', 'u') + "=";
            String line = jvm.output()
                    .lines()
                    .filter(printed -> printed.startsWith(prefix))
                    .findFirst()
                    .orElseThrow();
            results.add(table, row, column, Double.parseDouble(line.substring(prefix.length())));
        }
        System.err.println(table + ": " + row);
    }

    @Override
    public void close() {
        jvm.close();
    }
}
