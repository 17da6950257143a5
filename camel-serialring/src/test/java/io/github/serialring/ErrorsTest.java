package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.serialring.testkit.Jvm;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.engine.PooledExchangeFactory;
import org.apache.camel.support.AsyncProcessorConverterHelper;
import org.apache.camel.support.ExpressionAdapter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Camel lets an {@link Error} through, and calls back as if the step had succeeded. */
class ErrorsTest extends DeviceTest {
    private final Queue<Throwable> failuresOfTwo = new ConcurrentLinkedQueue<>();
    private final Processor step = exchange -> {
        Throwable failure = exchange.getMessage().getBody(String.class).equals("2") ? failuresOfTwo.poll() : null;
        if (failure instanceof Exception exception) {
            throw exception;
        } else if (failure != null) {
            throw (Error) failure;
        }
    };

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSpooledMessageOutlivesAnErrorAndThenAnException(boolean pooled) throws Exception {
        if (pooled) {
            rig.context.getCamelContextExtension().setExchangeFactory(new PooledExchangeFactory());
        }
        failuresOfTwo.addAll(List.of(new OutOfMemoryError(), new IOException()));
        rig.start(port + "?framing=line&spoolDirectory=" + folder.resolve("spool"), step);

        device.send("1\n2\n3\n");

        rig.awaitCounter("deliveredMessages", 3);
        rig.awaitCounter("backlogMessages", 0);
        assertThat(rig.bodies()).containsExactly("1", "2", "3");
        assertThat(rig.counter("spoolRetries")).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"step", "expression", "multicast", "direct"})
    void withoutASpoolTheExchangeFailsOnceAndRunsNoFurtherStep(String place) throws Exception {
        failuresOfTwo.add(new OutOfMemoryError());
        RouteBuilder.addRoutes(rig.context, routes -> routes.from("direct:next").process(step));
        rig.startRoute(port + "?framing=line", route -> {
            switch (place) {
                case "step" -> route.process(step);
                case "direct" -> route.to("direct:next");
                case "multicast" -> route.multicast().process(step).end();
                default ->
                    route.setHeader("checked", new ExpressionAdapter() {
                        @Override
                        public Object evaluate(Exchange exchange) {
                            return AsyncProcessorConverterHelper.convert(step).process(exchange, sync -> {});
                        }
                    });
            }
        });

        device.send("1\n2\n3\n");

        assertThat(rig.awaitSettled(6)).extracting(Rig.Got::body).containsExactly("1", "3");
        rig.awaitCounter("inFlight", 0);
        assertThat(rig.counter("failedMessages")).isEqualTo(1);
        assertThat(rig.context.getInflightRepository().size("port")).isZero();
    }

    @Test
    void anErrorWhileTheConsumerStopsRunsNoFurtherStepEither() throws Exception {
        failuresOfTwo.add(new OutOfMemoryError());
        rig.start(port + "?framing=line", exchange -> {
            eventually().until(() -> !consumer().isRunAllowed());
            step.process(exchange);
        });
        device.send("1\n2\n3\n");
        rig.awaitCounter("strippedBytes", 3);

        consumer().stop();

        assertThat(rig.bodies()).containsExactly("1", "3");
        assertThat(rig.counter("failedMessages")).isEqualTo(1);
    }

    @Test
    void anErrorFailsTheExchangeOfAConsumerThatHasNoRoute() throws Exception {
        failuresOfTwo.add(new OutOfMemoryError());
        rig.context.start();
        SerialRingEndpoint endpoint =
                rig.context.getEndpoint("serialring:" + port + "?framing=line", SerialRingEndpoint.class);
        rig.context.addService(endpoint.createConsumer(step), true, true);

        device.send("2\n3\n");

        eventually()
                .untilAsserted(() -> assertThat(endpoint.getCounters())
                        .contains(entry("failedMessages", 1L), entry("deliveredMessages", 1L)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHeapThatIsFullAgainAndAgainStallsNothingAndLosesNothingUncounted(boolean spooled) throws Exception {
        String spool = spooled ? "&spoolDirectory=" + folder.resolve("spool") : "";
        ProcessBuilder command = Jvm.withClassPath(
                "-Xmx24m", FullHeapRoute.class.getName(), "serialring:" + port + "?framing=line" + spool);
        try (Jvm child = new Jvm(command, folder.resolve("output"))) {
            child.awaitOutput("warm");
            device.send("x\n");
            child.awaitOutput("hogging");
            eventually().until(() -> {
                device.send("x".repeat(30_000) + "\n" + "x\n".repeat(5));
                return child.output().contains("freed");
            });
            device.send("\nend\n");

            child.awaitOutput("settled");
            assertThat(child.output()).contains("settled with 0 cut, 0 missing, 0 disconnects");
        }
    }

    private SerialRingConsumer consumer() {
        return (SerialRingConsumer) rig.context.getRoute("port").getConsumer();
    }
}
