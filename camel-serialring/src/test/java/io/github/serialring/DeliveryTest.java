package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static io.github.serialring.testkit.Waits.steadilyFor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.Rig.Got;
import io.github.serialring.testkit.Extras;
import io.github.serialring.testkit.Nmea;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.builder.DeadLetterChannelBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.support.AsyncProcessorSupport;
import org.junit.jupiter.api.Test;

class DeliveryTest extends DeviceTest {
    private final AtomicBoolean brokerDown = new AtomicBoolean();
    private final Processor broker = exchange -> {
        if (brokerDown.get()) {
            throw new IllegalStateException("the broker is down");
        }
    };

    /** An asynchronous step whose exchanges the test finishes by hand. */
    private static final class Manual extends AsyncProcessorSupport {
        final List<String> started = new CopyOnWriteArrayList<>();
        final List<Consumer<Exception>> endings = new CopyOnWriteArrayList<>();

        @Override
        public boolean process(Exchange exchange, AsyncCallback callback) {
            endings.add(failure -> {
                exchange.setException(failure);
                callback.done(false);
            });
            started.add(exchange.getMessage().getBody(String.class));
            return false;
        }

        void awaitExactly(String... bodies) {
            eventually().untilAsserted(() -> assertThat(started).containsExactly(bodies));
            steadilyFor(50).until(() -> started.size() == bodies.length);
        }

        void succeed(int... attempts) {
            for (int attempt : attempts) {
                endings.get(attempt).accept(null);
            }
        }
    }

    @Test
    void exchangesStartInOrderWithAtMostMaxInFlightUnfinished() throws Exception {
        Manual step = new Manual();
        rig.start(port + "?framing=line&maxInFlight=3", step);
        device.send("a\nb\nc\nd\n");
        step.awaitExactly("a", "b", "c");

        step.succeed(1);

        step.awaitExactly("a", "b", "c", "d");
        step.succeed(3, 2, 0);
        rig.awaitSettled(8);
    }

    @Test
    void aBatchGoesWhenFullOrAfterItsTimeout() throws Exception {
        List<List<Got>> batches = new CopyOnWriteArrayList<>();
        rig.start(
                port + "?framing=line&batchSize=3&batchTimeout=200",
                exchange -> batches.add(((List<?>) exchange.getMessage().getBody())
                        .stream().map(element -> Got.of((Message) element)).toList()));

        device.send("a\nb\nc\nd\n");

        rig.awaitSettled(8);
        assertThat(batches)
                .map(batch ->
                        batch.stream().map(got -> got.sequence() + got.body()).toList())
                .containsExactly(List.of("1a", "2b", "3c"), List.of("4d"));
    }

    @Test
    void aStopSendsAShortBatchWithoutWaitingForItsTimeout() throws Exception {
        rig.start(port + "?framing=line&batchSize=100&batchTimeout=1h");
        device.send("a\n");
        rig.awaitCounter("strippedBytes", 1);
        rig.close();
        assertThat(rig.received()).hasSize(1);
    }

    @Test
    void theSpoolKeepsABacklogAcrossARestartWithItsHeadersAndNumbers() throws Exception {
        brokerDown.set(true);
        rig.start(port + spool() + "&framing=gnss", broker);
        long before = System.currentTimeMillis();
        device.send(Nmea.numbered(1) + Nmea.numbered(2));
        rig.awaitCounter("backlogMessages", 2);
        eventually().until(() -> rig.counter("spoolRetries") > 0 && rig.counter("backlogAgeMillis") > 0);
        assertThat(rig.counter("backlogBytes")).isGreaterThan(148);
        rig.close();
        long after = System.currentTimeMillis();

        try (Rig restarted = new Rig().start(device.path() + spool())) {
            device.send("$new\n");
            List<Got> all = restarted.await(3);

            assertThat(all)
                    .extracting(got -> got.sequence() + " " + got.header("Port") + " " + got.header("Status") + " "
                            + got.header("Protocol"))
                    .containsExactly(
                            "1 " + port + " ok nmea",
                            "2 " + port + " ok nmea",
                            "3 " + device.path() + " unchecked null");
            assertThat((Long) all.get(0).header("Timestamp")).isBetween(before, after);
            restarted.awaitCounter("backlogBytes", 0);
        }
    }

    @Test
    void afterAFailureNothingNewStartsUntilTheFailedOnesHaveSucceededInOrder() throws Exception {
        Manual step = new Manual();
        rig.start(port + spool() + "&framing=line&maxInFlight=3", step);
        device.send("a\nb\nc\nd\n");
        step.awaitExactly("a", "b", "c");

        step.endings.get(2).accept(new IllegalStateException());
        step.succeed(1);
        step.endings.get(0).accept(new IllegalStateException());

        step.awaitExactly("a", "b", "c", "a");
        step.succeed(3);
        eventually().untilAsserted(() -> assertThat(step.started).containsExactly("a", "b", "c", "a", "c", "d"));
        step.succeed(4, 5);
        rig.awaitCounter("backlogMessages", 0);
    }

    @Test
    void aHandledFailureLeavesTheSpoolSoThatOneBadMessageBlocksNoOther() throws Exception {
        rig.startRoute(
                port + spool() + "&framing=line",
                route -> route.errorHandler(new DeadLetterChannelBuilder("log:dead"))
                        .validate(exchange ->
                                !exchange.getMessage().getBody(String.class).equals("bad")));
        device.send("bad\ngood\n");

        rig.awaitCounter("deliveredMessages", 2);
        assertThat(rig.bodies()).containsExactly("good");
        assertThat(rig.counter("spoolRetries")).isZero();
    }

    @Test
    void anOutageIsRetriedFromTheSpoolPastADeadLetterChannelThatLetsItThrough() throws Exception {
        brokerDown.set(true);
        rig.startRoute(
                port + spool(),
                route -> route.errorHandler(new DeadLetterChannelBuilder("log:dead"))
                        .onException(IllegalStateException.class)
                        .handled(false)
                        .log("the broker is away")
                        .end()
                        .process(broker));
        device.send("$m\n");
        eventually().until(() -> rig.counter("spoolRetries") > 0);

        brokerDown.set(false);

        assertThat(rig.await(1).get(0).sequence()).isEqualTo(1);
    }

    @Test
    void aRetryGetsTheBodyAsItWasReadThoughTheRouteChangedIt() throws Exception {
        brokerDown.set(true);
        rig.start(port + spool() + "&framing=line", exchange -> {
            exchange.getMessage().getBody(byte[].class)[0]++;
            if (brokerDown.getAndSet(false)) {
                throw new IllegalStateException("once");
            }
        });
        device.send("a\n");
        assertThat(rig.await(1).get(0).body()).isEqualTo("b");
    }

    @Test
    void aFullSpoolBacksUpIntoTheRingAndRecoversByItself() throws Exception {
        fillAndRecover(spool() + "&spoolMaxSize=16KiB", "has reached spoolMaxSize");
        assertThat(folder.resolve("spool").toFile().list((directory, name) -> name.endsWith(".seg")))
                .hasSize(1);
    }

    @Test
    void aFullDiskLosesNothingStoredAndRecoversByItself() throws Exception {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        Extras.require(
                run("mount", "-t", "tmpfs", "-o", "size=32k", "none", disk.toString()),
                "needs the right to mount a tmpfs");
        try {
            fillAndRecover("?spoolDirectory=" + disk, "No space left");
        } finally {
            rig.close();
            run("umount", disk.toString());
        }
    }

    @Test
    void aSecondConsumerOfOneSpoolIsRefused() throws Exception {
        rig.start(port + spool());
        try (Rig second = new Rig()) {
            assertThatThrownBy(() -> second.start(folder.resolve("other") + spool()))
                    .hasStackTraceContaining("in use by another consumer");
        }
    }

    @Test
    void aStopSendsNothingIntoAQueueThatHasStoppedBeingRead() throws Exception {
        AtomicInteger arrived = new AtomicInteger();
        RouteBuilder.addRoutes(
                rig.context,
                routes -> routes.from("seda:queue?pollTimeout=50")
                        .startupOrder(2)
                        .process(exchange -> arrived.incrementAndGet()));
        rig.startRoute(
                port + spool(),
                route -> route.startupOrder(1).delay(5).syncDelayed().end().to("seda:queue?pollTimeout=50"));
        device.send("$m\n".repeat(2000));
        rig.awaitCounter("spooledMessages", 2000);
        SerialRingEndpoint endpoint = rig.endpoint();

        rig.close();

        assertThat(endpoint.getCounters()).containsEntry("deliveredMessages", (long) arrived.get());
    }

    @Test
    void aSpoolOnAReadOnlyDiskIsRefused() throws Exception {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        Extras.require(
                run("mount", "-t", "tmpfs", "-o", "ro", "none", disk.toString()), "needs the right to mount a tmpfs");
        try {
            assertThatThrownBy(() -> rig.start(port + "?spoolDirectory=" + disk))
                    .hasStackTraceContaining("it is not writable");
        } finally {
            run("umount", disk.toString());
        }
    }

    private void fillAndRecover(String spoolOptions, String warning) throws Exception {
        brokerDown.set(true);
        rig.start(port + spoolOptions + "&blockCount=50&idleTimeout=0", broker);
        CompletableFuture<Void> sending = CompletableFuture.runAsync(
                () -> LongStream.rangeClosed(1, 2000).forEach(i -> device.send(Nmea.numbered(i))));
        eventually().until(() -> logs.lines("WARN", port).stream().anyMatch(line -> line.contains(warning)));
        rig.awaitCounter("ringUsedBlocks", 50);

        brokerDown.set(false);

        sending.get();
        assertThat(rig.await(2000))
                .extracting(Got::body)
                .isEqualTo(
                        LongStream.rangeClosed(1, 2000).mapToObj(Nmea::numbered).toList());
        rig.awaitCounter("backlogMessages", 0);
        rig.close();
    }

    private String spool() {
        return "?spoolDirectory=" + folder.resolve("spool");
    }

    private static boolean run(String... command) throws Exception {
        Extras.program(command[0]);
        return new ProcessBuilder(command).start().waitFor() == 0;
    }
}
