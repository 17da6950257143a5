package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.FramerFactory;
import io.github.serialring.framing.Framers;
import io.github.serialring.testkit.Pty;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.ShutdownRoute;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spi.RouteController;
import org.apache.camel.spi.ShutdownStrategy;
import org.apache.camel.throttling.ThrottlingExceptionRoutePolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Camel's rarer calls, each with a route that has work in hand. */
class RouteControlTest extends DeviceTest {
    private final CountDownLatch stall = new CountDownLatch(1);
    private final RouteController routes = rig.context.getRouteController();

    @ParameterizedTest
    @EnumSource(ShutdownRoute.class)
    void aSuspensionThatTimesOutLosesNothingAndResumes(ShutdownRoute order) throws Exception {
        rig.startRoute(
                port + "?framing=line", route -> route.shutdownRoute(order).process(exchange -> stall.await()));
        sendAndAwait(200);

        routes.suspendRoute("port", 100, TimeUnit.MILLISECONDS);
        stall.countDown();
        routes.resumeRoute("port");

        assertDeliversAll(200);
    }

    @Test
    void anAbortedStopLeavesThePortOpenAndTheRingWhole() throws Exception {
        rig.start(port + "?framing=line", exchange -> stall.await());
        sendAndAwait(200);

        assertThat(routes.stopRoute("port", 100, TimeUnit.MILLISECONDS, true)).isFalse();
        stall.countDown();

        assertDeliversAll(200);
    }

    @Test
    void aStopThatIsAbortedInItsLastDrainIsCalledOff() throws Exception {
        rig.start(port + "?framing=line&invalid=emit", exchange -> stall.await());
        device.send("cut");
        rig.awaitCounter("readBytes", 3);

        assertThat(routes.stopRoute("port", 1, TimeUnit.SECONDS, true)).isFalse();
        stall.countDown();
        device.send("tail\n");

        assertDeliversAll(2);
        assertThat(rig.received())
                .extracting(got -> got.body() + " " + got.headers().get(SerialRingConstants.STATUS))
                .containsExactly("cut partial", "tail partial", "new unchecked");
    }

    /** A producer keeps the port open, so the rest of the message that the stop has cut does arrive. */
    @ParameterizedTest
    @CsvSource({"line, '34;56;', 56", "fixed&length=3, 3456, ''"})
    void whatFollowsACutIsNoReading(String framing, String rest, String reading) throws Exception {
        String uri = port + "?framing=" + framing;
        RouteBuilder.addRoutes(rig.context, other -> other.from("direct:write").to("serialring:" + uri));
        rig.start(uri);
        device.send("12");
        rig.awaitCounter("readBytes", 2);

        routes.stopRoute("port");
        routes.startRoute("port");
        device.send(rest.replace(';', '\n'));
        rig.awaitCounter("readBytes", 2 + rest.length());
        routes.stopRoute("port");

        assertThat(String.join("", rig.bodies())).isEqualTo(reading);
        assertThat(rig.counter("connects")).isEqualTo(1);
    }

    @Test
    void resumingARouteWhoseConsumerWasStoppedReconnects() throws Exception {
        rig.start(port + "?framing=line");
        routes.suspendRoute("port");
        rig.context.getRoute("port").getConsumer().stop();
        rig.awaitState("closed");

        routes.resumeRoute("port");

        device.send("m\n");
        assertThat(rig.await(1)).hasSize(1);
    }

    @Test
    void aSuspendedContextCanBeStarted() throws Exception {
        rig.start(port + "?framing=line");

        rig.context.suspend();
        rig.context.start();

        device.send("m\n");
        assertThat(rig.await(1)).hasSize(1);
    }

    @Test
    void aCircuitBreakersTimerCannotWakeAStoppedRoute() throws Exception {
        ThrottlingExceptionRoutePolicy breaker = new ThrottlingExceptionRoutePolicy(1, 60_000, 300, null);
        CompletableFuture<Void> broker = new CompletableFuture<>();
        rig.startRoute(
                port + "?framing=line", route -> route.routePolicy(breaker).process(exchange -> broker.join()));
        sendAndAwait(5);

        routes.stopRoute("port", 100, TimeUnit.MILLISECONDS);
        // The stuck exchange fails after the stop, which opens the circuit.
        broker.completeExceptionally(new IOException());
        eventually().until(() -> breaker.getStateAsString().equals("half opened"));

        assertThat(rig.endpoint().getPortState()).isEqualTo("closed");
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().contains(port.toString()));
    }

    @Test
    void aPortWithAFullSpoolHoldsUpNeitherTheStopNorAnotherPortsBatch() throws Exception {
        List<Object> batches = new CopyOnWriteArrayList<>();
        try (Pty healthy = Pty.open()) {
            String uri = "serialring:" + healthy.path() + "?framing=line&batchSize=100&batchTimeout=1h";
            RouteBuilder.addRoutes(
                    rig.context,
                    builder -> builder.from(uri)
                            .startupOrder(1)
                            .process(exchange ->
                                    batches.add(exchange.getMessage().getBody())));
            rig.startRoute(
                    port + "?framing=line&blockCount=10&spoolMaxSize=4096&spoolDirectory=" + folder.resolve("spool"),
                    route -> route.startupOrder(2).throwException(new IOException("the broker is down")));
            healthy.send("waiting\n");
            device.send("m\n".repeat(1500));
            eventually().until(() -> logs.lines("WARN", port).stream().anyMatch(line -> line.contains("spoolMaxSize")));
            rig.awaitCounter("ringUsedBlocks", 10);
            SerialRingEndpoint other = rig.context.getEndpoint(uri, SerialRingEndpoint.class);
            eventually().until(() -> other.getCounters().get("strippedBytes") == 1);
            SerialRingEndpoint full = rig.endpoint();
            ShutdownStrategy strategy = rig.context.getShutdownStrategy();

            rig.close();

            assertThat(strategy.isTimeoutOccurred()).isFalse();
            assertThat(batches).hasSize(1);
            assertThat(full.getCounters()).containsEntry("pendingBytes", 0L);
            assertThat(full.getCounters().get("abandonedMessages")).isPositive();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cut", "accept", "silence"})
    void anErrorFromAFramerCostsOnlyItsBytes(String failingCall) throws Exception {
        AtomicBoolean failed = new AtomicBoolean();
        rig.context.getRegistry().bind("mine", (FramerFactory) () -> {
            Framer line = Framers.line();
            return (Framer) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Framer.class}, (proxy, call, arguments) -> {
                        if (call.getName().equals(failingCall) && !failed.getAndSet(true)) {
                            throw new StackOverflowError();
                        }
                        return call.invoke(line, arguments);
                    });
        });
        rig.start(port + "?framer=#mine&idleTimeout=" + (failingCall.equals("silence") ? 2 : 0));
        device.send("half");
        rig.awaitCounter("readBytes", 4);
        eventually().until(() -> failed.get() || failingCall.equals("cut"));

        routes.stopRoute("port");
        routes.startRoute("port");

        device.send("m\n");
        assertThat(rig.awaitSettled(6)).extracting(Rig.Got::body).containsExactly("m");
        assertThat(failed).isTrue();
        assertThat(rig.counter("disconnects")).isZero();
    }

    @Test
    void numbersGoOnAfterAReloadWhateverTheGarbageCollectorDoes() throws Exception {
        rig.start(port + "?framing=line");
        sendAndAwait(2);
        routes.stopRoute("port");
        WeakReference<Object> endpoint = new WeakReference<>(rig.endpoint());
        rig.context.removeRoute("port");
        eventually().until(() -> {
            System.gc();
            return endpoint.get() == null;
        });

        rig.start(port + "?framing=line");
        device.send("m\n");

        assertThat(rig.await(3)).extracting(Rig.Got::sequence).containsExactly(1L, 2L, 3L);
    }

    private void sendAndAwait(int messages) {
        device.send("m\n".repeat(messages));
        rig.awaitCounter("strippedBytes", messages);
    }

    private void assertDeliversAll(int earlier) {
        device.send("new\n");
        assertThat(rig.await(earlier + 1))
                .hasSize(earlier + 1)
                .last()
                .matches(got -> got.body().equals("new"));
        assertThat(rig.counter("connects")).isEqualTo(1);
    }
}
