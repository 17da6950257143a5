package io.github.serialring.benchmarks;

import io.github.serialring.framing.Status;
import io.github.serialring.internal.buffer.Received;
import io.github.serialring.internal.spool.Disk;
import io.github.serialring.internal.spool.Spool;
import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Pty;
import io.github.serialring.testkit.Wire;
import io.github.serialring.testkit.kafka.KafkaBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The measurements that need a port. Within each, the contenders take turns, round after round. */
record Scenarios(Path scratch, Results results) {
    static final String PORT_TO_ROUTE = "Port to route";

    private static final int ROUNDS = Integer.getInteger("rounds", 5);
    private static final String HEAP = "256m";
    private static final double SENTENCES_AT_115200 = 11_520.0 / Feeder.SENTENCE_SIZE;

    void portToRoute() throws Exception {
        for (int round = 0; round < ROUNDS; round++) {
            floodThenPace("serialring", "nothing", "serialring:%s");
            floodThenPace("serialring, reading a header", "header", "serialring:%s");
            floodThenPace("serialring with a spool", "nothing", "serialring:%s?spoolDirectory=" + emptySpool());
            floodThenPace("jSerialComm listener", "listener", "%s");
            floodThenPace("camel-stream", "nothing", "stream:file?scanStream=true&fileName=%s");
            floodThenPace("bare read loop, no Camel", "bare", "%s");
        }
    }

    private void floodThenPace(String row, String way, String source) throws Exception {
        long warmUp = 4_000_000;
        long timed = 6_000_000;
        long paced = 12_000;
        try (Pty device = Pty.open();
                Run run = new Run(
                        scratch, HEAP, warmUp, timed, paced, way, List.of(source.replace("%s", device.path())))) {
            run.ready();
            Feeder.flood(device, warmUp + timed);
            run.jvm.awaitOutput("timed");
            requireNoLoss(Feeder.pace(List.of(device), paced, 2000), row);
            run.collect(results, PORT_TO_ROUTE, row, Meter.RATE, Meter.CPU, Meter.MEDIAN, Meter.P99);
        }
    }

    void toKafka() throws Exception {
        // The last flag wins, and gives the broker its optimising compiler back.
        try (KafkaBroker broker = new KafkaBroker(scratch.resolve("kafka"), "-XX:TieredStopAtLevel=4")) {
            broker.createTopic("bench", 1);
            String kafka = "kafka:bench?brokers=" + broker.address() + "&requestRequiredAcks=all&enableIdempotence=true"
                    + "&valueSerializer=org.apache.kafka.common.serialization.ByteArraySerializer&lingerMs=";
            for (int round = 0; round < 3; round++) {
                spoolTo("one exchange at a time", kafka + 0, "", 20_000);
                spoolTo("`maxInFlight=2000`", kafka + 5, "&maxInFlight=2000", 1_000_000);
                spoolTo("`batchSize=500&maxInFlight=8`", kafka + 5, "&batchSize=500&maxInFlight=8", 2_000_000);
            }
        }
    }

    private void spoolTo(String row, String kafka, String options, long messages) throws Exception {
        try (Pty device = Pty.open();
                Run run = new Run(
                        scratch,
                        HEAP,
                        messages,
                        messages,
                        0,
                        kafka,
                        List.of("serialring:" + device.path() + "?spoolMaxSize=16MiB&spoolDirectory=" + emptySpool()
                                + options))) {
            run.ready();
            Feeder.flood(device, 2 * messages);
            run.collect(results, "Port to spool to Kafka, acks=all", row, Meter.RATE);
        }
    }

    void manyPorts() throws Exception {
        String table = "Ports at 115200 baud for a minute, 128 MB heap";
        for (int ports : new int[] {6, 64, 6, 64}) {
            List<Pty> devices = Stream.generate(Pty::open).limit(ports).toList();
            double perSecond = ports * SENTENCES_AT_115200;
            long warmUp = (long) (20 * perSecond);
            long timed = (long) (60 * perSecond);
            try (Run run = new Run(
                    scratch,
                    "128m",
                    warmUp,
                    timed,
                    0,
                    "nothing",
                    devices.stream()
                            .map(device -> "serialring:" + device.path() + "?baudRate=115200")
                            .toList())) {
                run.ready();
                long refused = Feeder.pace(devices, warmUp + timed, perSecond);
                requireNoLoss(refused, ports + " ports");
                run.collect(results, table, ports + " ports", Meter.CORES, Meter.CPU, Meter.HEAP);
                results.add(table, ports + " ports", "Bytes lost", (double) refused);
            } finally {
                devices.forEach(Pty::close);
            }
        }
    }

    void tenTimesTheData() throws Exception {
        for (long millions : new long[] {3, 30, 3, 30, 3, 30}) {
            try (Pty device = Pty.open();
                    Run run = new Run(
                            scratch,
                            "64m",
                            1,
                            millions * 1_000_000 - 1,
                            0,
                            "nothing",
                            List.of("serialring:" + device.path()))) {
                run.ready();
                Feeder.flood(device, millions * 1_000_000);
                run.collect(results, "Memory, 64 MB heap", millions + " million messages", Meter.HEAP, Meter.RESIDENT);
            }
        }
    }

    void backlog() throws Exception {
        for (int mebibytes : new int[] {15, 1023, 15, 1023, 15, 1023}) {
            Path spool = emptySpool();
            long messages = fill(spool, (long) mebibytes << 20);
            try (Pty device = Pty.open();
                    Run run = new Run(
                            scratch,
                            "64m",
                            1,
                            messages - 1,
                            0,
                            "nothing",
                            List.of("serialring:" + device.path() + "?spoolDirectory=" + spool))) {
                run.collect(
                        results,
                        "Draining a backlog, 64 MB heap",
                        mebibytes + " MiB",
                        Contender.START_UP,
                        Meter.RATE,
                        Meter.HEAP);
            }
        }
    }

    private static long fill(Path directory, long bytes) throws IOException {
        Spool spool = Spool.open(
                directory, 1L << 30, "bench", (what, messages, size) -> System.err.println(what), new Disk());
        byte[] body = Wire.bytes(Nmea.numbered(1));
        long written = 0;
        while (spool.backlogBytes() < bytes) {
            written += spool.writer()
                    .append(
                            LongStream.rangeClosed(written + 1, written + 500)
                                    .mapToObj(sequence ->
                                            new Received("", sequence, 0, 0, Status.UNCHECKED, null, "GPGGA", body))
                                    .toList(),
                            500);
        }
        spool.close(written);
        return written;
    }

    private Path emptySpool() throws IOException {
        Benchmarks.deleteTree(scratch.resolve("spool"));
        return scratch.resolve("spool");
    }

    private static void requireNoLoss(long refusedBytes, String row) {
        if (refusedBytes > 0) {
            throw new IllegalStateException(row + " fell behind, and the kernel refused " + refusedBytes + " bytes");
        }
    }
}
