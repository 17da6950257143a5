package io.github.serialring;

import static io.github.serialring.testkit.Nmea.numbered;
import static io.github.serialring.testkit.Waits.eventually;
import static io.github.serialring.testkit.Waits.steadilyFor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.serialring.Rig.Got;
import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Framer;
import io.github.serialring.framing.FramerFactory;
import io.github.serialring.framing.Status;
import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Wire;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.engine.PooledExchangeFactory;
import org.apache.camel.throttling.ThrottlingInflightRoutePolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConsumerTest extends DeviceTest {
    @Test
    void aMessageHasItsHeadersAndTheTimeOfItsFirstByte() throws Exception {
        List<Long> messageTimes = new CopyOnWriteArrayList<>();
        rig.start(
                port + "?idleTimeout=0",
                exchange -> messageTimes.add(exchange.getMessage().getMessageTimestamp()));
        long before = System.currentTimeMillis();
        device.send("$GPGGA,");
        rig.awaitCounter("readBytes", 7);
        steadilyFor(150).until(() -> rig.received().isEmpty());
        long between = System.currentTimeMillis();
        device.send("1\r\n");

        Got got = rig.await(1).get(0);

        assertThat(got.body()).isEqualTo("$GPGGA,1\r\n");
        assertThat((Long) got.header("Timestamp"))
                .isBetween(before, between - 1)
                .isEqualTo(messageTimes.get(0));
        assertThat(got.headers())
                .contains(
                        entry("CamelSerialRingPort", port.toString()),
                        entry("CamelSerialRingSequence", 1L),
                        entry("CamelSerialRingStatus", "unchecked"),
                        entry("CamelSerialRingType", "GPGGA"))
                .doesNotContainKeys("CamelSerialRingProtocol", "CamelSerialRingLostBefore");
    }

    @Test
    void theLineOptionsReachTheTerminal() throws Exception {
        rig.start(port + "?baudRate=57600&stopBits=2&parity=ODD&flowControl=RTS-CTS");
        rig.awaitState("open");
        int twoStopBits = 0x40;
        int oddParity = 0x200;
        int rtsCts = 0x80000000;
        assertThat(device.baudRate()).isEqualTo(57600);
        assertThat(device.controlFlags() & (twoStopBits | oddParity | rtsCts))
                .isEqualTo(twoStopBits | oddParity | rtsCts);
    }

    @Test
    void aCharacterOrDelimiterSplitAcrossReadsSurvives() throws Exception {
        rig.readingAtMost(1).start(port + "?framing=delimiter&delimiter=AAB&encoding=UTF-8");
        device.send(Wire.hex("32 30 c2 b0 43 e2 82 ac") + "AAAB");
        assertThat(rig.await(1).get(0).body()).isEqualTo("20\u00b0C\u20acA");
    }

    @Test
    void everyWayForAByteToGoHasItsCounter() throws Exception {
        rig.start(port + "?framing=gnss&strip=true&maxMessageSize=40", exchange -> {
            if ("GPBAD".equals(exchange.getMessage().getHeader(SerialRingConstants.TYPE))) {
                throw new IllegalStateException("refused by the route");
            }
        });
        String good = Nmea.sentence("GPGGA,1");
        String stream = "noise" + good + "\r\n" + "$GPGGA,1*00\r\n" + "$GPGGA,c" + Nmea.sentence("GPBAD,1") + "$GPTXT,"
                + "x".repeat(93) + good;
        device.send(stream);

        rig.awaitSettled(stream.length());

        assertThat(rig.endpoint().getCounters())
                .contains(
                        entry("deliveredMessages", 2L),
                        entry("deliveredBytes", 22L),
                        entry("failedMessages", 1L),
                        entry("failedBytes", 11L),
                        entry("strippedBytes", 6L),
                        entry("unframedBytes", 5L),
                        entry("blankBytes", 2L),
                        entry("badChecksumBytes", 13L),
                        entry("partialBytes", 8L),
                        entry("oversizeMessages", 1L),
                        entry("oversizeBytes", 100L));
    }

    @Test
    void withInvalidEmitAnOversizeMessageComesInPieces() throws Exception {
        rig.start(port + "?maxMessageSize=4&invalid=emit");
        device.send("$abc$abcdefgh\n\n");
        assertThat(rig.awaitSettled(15))
                .extracting(got -> got.header("Status") + " " + got.body())
                .containsExactly("unchecked $abc", "oversize $abc", "oversize defg", "oversize h\n", "unframed \n");
    }

    @Test
    void routeCodeRunsOnCamelsDispatcherThreadWithPooledExchanges() throws Exception {
        rig.context.getCamelContextExtension().setExchangeFactory(new PooledExchangeFactory());
        Set<Exchange> exchanges = Collections.newSetFromMap(new IdentityHashMap<>());
        List<String> threads = new CopyOnWriteArrayList<>();
        rig.start(port.toString(), exchange -> {
            exchanges.add(exchange);
            threads.add(Thread.currentThread().getName());
        });
        device.send("$A\nplain\n$B\n");

        assertThat(rig.awaitSettled(12)).extracting(got -> got.header("Type")).containsExactly("A", null, "B");
        assertThat(exchanges).hasSize(1);
        assertThat(threads).allMatch(name -> name.matches("Camel \\(.*\\) thread #\\d+ - SerialRing.*-dispatcher"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?batchSize=2&batchTimeout=0"})
    void aPooledExchangeHasTheTimestampOfItsOwnMessage(String options) throws Exception {
        rig.context.getCamelContextExtension().setExchangeFactory(new PooledExchangeFactory());
        List<Long> times = new CopyOnWriteArrayList<>();
        rig.start(port + options, exchange -> times.add(exchange.getMessage().getMessageTimestamp()));
        device.send("$A\n");
        rig.await(1);
        eventually().until(() -> System.currentTimeMillis() > times.get(0));

        device.send("$B\n");

        assertThat(rig.await(2)).extracting(got -> got.header("Timestamp")).isEqualTo(times);
    }

    @Test
    void aReplyHasItsOwnTimestampThoughTheRequestsWasAskedFor() throws Exception {
        List<Long> times = new CopyOnWriteArrayList<>();
        Processor noteTime = exchange -> times.add(exchange.getMessage().getMessageTimestamp());
        rig.startRoute(
                port + "?framing=line",
                route -> route.process(noteTime)
                        .to("serialring:" + port + "?sync=true&requestTimeout=30s")
                        .process(noteTime));
        device.send("?\n");
        device.receive(1);
        eventually().until(() -> System.currentTimeMillis() > times.get(0));

        device.send("!\n");

        assertThat(rig.await(1).get(0).header("Timestamp")).isEqualTo(times.get(1));
    }

    @Test
    void aBridgedFailureReachesTheErrorHandlerOffTheReaderThread() throws Exception {
        CompletableFuture<String> handled = new CompletableFuture<>();
        rig.startRoute(
                port + "?bridgeErrorHandler=true",
                route -> route.onException(Exception.class)
                        .handled(true)
                        .process(exchange ->
                                handled.complete(Thread.currentThread().getName() + " "
                                        + exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)
                                                .getMessage()))
                        .end());
        rig.awaitState("open");

        device.unplug(port);

        assertThat(handled.get()).contains("-dispatcher Port " + port + " was lost");
    }

    @Test
    void aSuspendedConsumerTakesNothingAndResumesWithoutLoss() throws Exception {
        rig.start(port + "?idleTimeout=0");
        device.send("$one\n$tw");
        rig.await(1);

        rig.context.getRouteController().suspendRoute("port");
        device.send("o\n$three\n");
        steadilyFor(300).until(() -> rig.received().size() == 1);
        rig.context.getRouteController().resumeRoute("port");

        rig.await(3);
        assertThat(rig.bodies()).containsExactly("$one\n", "$two\n", "$three\n");
        assertThat(rig.counter("connects")).isEqualTo(1);
    }

    @Test
    void aStopDrainsTheRingAndTheCutMessageIntoRoutesThatAreStillRunning() throws Exception {
        CountDownLatch stopping = new CountDownLatch(1);
        RouteBuilder.addRoutes(
                rig.context,
                routes -> routes.from("direct:next").startupOrder(2).process(exchange -> stopping.await()));
        rig.startRoute(
                port + "?invalid=emit&idleTimeout=0",
                route -> route.startupOrder(1).to("direct:next?block=false"));
        device.send("$m\n".repeat(500) + "$cu");
        rig.awaitCounter("readBytes", 1503);
        SerialRingEndpoint endpoint = rig.endpoint();

        CompletableFuture<Void> stop = CompletableFuture.runAsync(rig::close);
        eventually().until(rig.context::isStopping);
        stopping.countDown();
        stop.get();

        assertThat(rig.received())
                .hasSize(501)
                .last()
                .matches(got -> got.header("Status").equals("partial"));
        assertThat(endpoint.getCounters()).containsEntry("deliveredBytes", 1503L);
        assertThat(endpoint.getPortState()).isEqualTo("closed");
    }

    @Test
    void aStopThatRunsOutOfTimeCountsWhatItAbandons() throws Exception {
        rig.context.getShutdownStrategy().setTimeout(1);
        rig.start(port + "?blockCount=10", exchange -> new CountDownLatch(1).await());
        device.send("$m\n".repeat(30));
        rig.awaitCounter("inFlight", 1);
        rig.awaitCounter("ringUsedBlocks", 10);
        long read = rig.counter("readBytes");

        rig.context.getRouteController().stopRoute("port");

        rig.awaitSettled(read);
        assertThat(rig.counter("abandonedBytes")).isEqualTo(read - 3);
        assertThat(logs.lines("WARN", port)).anyMatch(line -> line.contains("abandoned"));
        assertThat(rig.counter("unclaimedBytes")).isZero();
    }

    @Test
    void aRoutePolicyThatResumesAfterEachExchangeDoesNotKeepAStopWaiting() throws Exception {
        rig.startRoute(
                port + "?blockCount=20",
                route -> route.routePolicy(new ThrottlingInflightRoutePolicy())
                        .delay(10)
                        .syncDelayed()
                        .end());
        device.send("$m\n".repeat(50));
        rig.await(1);

        CompletableFuture<Void> chatter = CompletableFuture.runAsync(() -> eventually()
                .until(() -> device.offer(Wire.bytes("$m\n")) >= 0
                        && rig.endpoint().getPortState().equals("closed")));
        rig.context.getRouteController().stopRoute("port");
        chatter.get();

        assertThat(rig.counter("abandonedMessages")).isZero();
        assertThat(rig.counter("pendingBytes")).isZero();
    }

    @Test
    void aShutdownStrategyWithoutATimeoutStillReleasesPortAndSpool() throws Exception {
        String uri = port + "?requirePort=true&spoolDirectory=" + folder.resolve("spool");
        rig.start(uri);
        rig.context.getShutdownStrategy().setTimeUnit(null);

        rig.close();

        try (Rig reloaded = new Rig().start(uri)) {
            assertThat(reloaded.endpoint().getPortState()).isEqualTo("open");
        }
    }

    @Test
    void aUsersFramerIsFreshAfterItFailsAndCannotPutAPathInAHeader() throws Exception {
        FramerFactory framers = () -> new Framer() {
            private int seen;

            @Override
            public void accept(byte[] bytes, int offset, int length, FrameSink sink) {
                if (bytes[offset] == '!') {
                    throw new IllegalStateException("a bug");
                }
                sink.end(bytes, offset, length, Status.OK, "mine", "../" + ++seen + "\r\n");
            }

            @Override
            public void cut(FrameSink sink) {}
        };
        rig.context.getRegistry().bind("mine", framers);
        rig.readingAtMost(1).start(port + "?framer=#mine");

        device.send("ab!c");

        assertThat(rig.awaitSettled(4))
                .extracting(got -> got.header("Type"))
                .containsExactly("___1__", "___2__", "___1__");
        assertThat(rig.counter("unframedBytes")).isEqualTo(1);
    }

    @Test
    void aHeaderIsTheSameBeforeAndAfterTheMapIsBuiltAndCanBeChanged() throws Exception {
        List<String> names = Stream.of("Port", "Sequence", "Timestamp", "Status", "Protocol", "Type", "LostBefore")
                .map(name -> "CamelSerialRing" + name)
                .toList();
        List<Object> seen = new CopyOnWriteArrayList<>();
        rig.start(port + "?framing=gnss", exchange -> {
            Message message = exchange.getMessage();
            List<Object> unbuilt = names.stream().map(message::getHeader).toList();
            seen.add(message.getHeader(SerialRingConstants.SEQUENCE, String.class));
            seen.add(
                    unbuilt.equals(names.stream().map(message.getHeaders()::get).toList()));
            message.setHeader(SerialRingConstants.TYPE, "mine");
            message.removeHeader(SerialRingConstants.STATUS);
            seen.add(message.getHeader("camelserialringtype"));
            seen.add(message.getHeader(SerialRingConstants.TYPE, String.class));
            seen.add(message.getHeader(SerialRingConstants.STATUS));
        });

        device.send(numbered(1));
        rig.await(1);

        assertThat(seen).containsExactly("1", true, "mine", "mine", null);
    }
}
