package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.internal.link.ForwardingLink;
import io.github.serialring.internal.link.LinkDecorator;
import io.github.serialring.testkit.Wire;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;

/** A Camel context with a route named "port" that keeps what it receives. */
final class Rig implements AutoCloseable {
    record Got(String body, Map<String, Object> headers) {
        static Got of(Message message) {
            Object body = message.getBody();
            return new Got(
                    body instanceof byte[] bytes ? Wire.text(bytes) : body.toString(),
                    Map.copyOf(message.getHeaders()));
        }

        Object header(String suffix) {
            return headers.get("CamelSerialRing" + suffix);
        }

        long sequence() {
            return (Long) header("Sequence");
        }
    }

    final DefaultCamelContext context = new DefaultCamelContext();
    private final List<Got> received = Collections.synchronizedList(new ArrayList<>());

    Rig() {
        context.disableJMX();
        context.getShutdownStrategy().setTimeout(20);
    }

    Rig start(String portAndOptions) throws Exception {
        return start(portAndOptions, exchange -> {});
    }

    /** A message is kept once {@code first} has let it pass. */
    Rig start(String portAndOptions, Processor first) throws Exception {
        return startRoute(portAndOptions, route -> route.process(first));
    }

    Rig startRoute(String portAndOptions, Consumer<RouteDefinition> steps) throws Exception {

        RouteBuilder.addRoutes(context, routes -> {
            RouteDefinition route = routes.from("serialring:" + portAndOptions).routeId("port");
            steps.accept(route);
            route.process(exchange -> received.add(Got.of(exchange.getMessage())));
        });
        context.start();
        return this;
    }

    Rig decorateLinks(LinkDecorator decorator) {
        context.getRegistry().bind("decorator", LinkDecorator.class, decorator);
        return this;
    }

    /** The port is really asked for no more than this at a time. */
    Rig readingAtMost(int size) {
        byte[] small = new byte[size];
        return decorateLinks(link -> new ForwardingLink(link) {
            @Override
            public int read(byte[] buffer, int waitMillis) throws IOException {
                int count = super.read(small, waitMillis);
                System.arraycopy(small, 0, buffer, 0, Math.max(0, count));
                return count;
            }
        });
    }

    SerialRingEndpoint endpoint() {
        return (SerialRingEndpoint) context.getRoute("port").getEndpoint();
    }

    long counter(String name) {
        return endpoint().getCounters().get(name);
    }

    void awaitCounter(String name, long value) {
        eventually().untilAsserted(() -> assertThat(endpoint().getCounters()).containsEntry(name, value));
    }

    void awaitState(String state) {
        eventually()
                .untilAsserted(() -> assertThat(endpoint().getPortState())
                        .as(endpoint().getPortDetail())
                        .isEqualTo(state));
    }

    /** Waits until this many bytes have been read and each has been delivered or counted. */
    List<Got> awaitSettled(long bytes) {
        awaitCounter("readBytes", bytes);
        awaitCounter("pendingBytes", 0);
        return received();
    }

    List<Got> awaitReplay() {
        awaitState("finished");
        awaitCounter("pendingBytes", 0);
        return received();
    }

    List<Got> await(int messages) {
        eventually().untilAsserted(() -> assertThat(received.size()).isGreaterThanOrEqualTo(messages));
        return received();
    }

    List<Got> received() {
        return List.copyOf(received);
    }

    List<String> bodies() {
        return received().stream().map(Got::body).toList();
    }

    @Override
    public void close() {
        context.stop();
    }
}
