package io.github.serialring.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Runs the scenarios named in its argument; with "all" it also rewrites the figures in the docs. */
public final class Benchmarks {
    private Benchmarks() {}

    public static void main(String[] arguments) throws Exception {
        boolean all = arguments[0].equals("all");
        List<String> names = List.of((all ? "port,framing,kafka,ports,memory,backlog" : arguments[0]).split(",", -1));
        Path scratch = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "run")
                .toAbsolutePath();
        Results results = new Results();
        try {
            Scenarios scenarios = new Scenarios(scratch, results);
            for (String name : names) {
                switch (name) {
                    case "port" -> scenarios.portToRoute();
                    case "framing" -> FramingBenchmark.run(results);
                    case "kafka" -> scenarios.toKafka();
                    case "ports" -> scenarios.manyPorts();
                    case "memory" -> scenarios.tenTimesTheData();
                    case "backlog" -> scenarios.backlog();
                    default ->
                        throw new IllegalArgumentException(
                                "-Donly takes port, framing, kafka, ports, memory or backlog");
                }
            }
        } finally {
            deleteTree(scratch);
        }
        System.out.println(results.tables());
        if (all) {
            new Report(results).writeTo(Path.of("../docs"));
        }
    }

    static void deleteTree(Path root) throws IOException {
        if (Files.exists(root)) {
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
