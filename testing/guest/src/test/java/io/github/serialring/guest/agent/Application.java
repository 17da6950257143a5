package io.github.serialring.guest.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.serialring.SerialRingComponent;
import io.github.serialring.SerialRingEndpoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** The Camel application of one check: a route that keeps what it gets, and one write at a time. */
final class Application {
    private static final String ROUTE = "port";

    private final CamelContext camel = new DefaultCamelContext();
    private final ProducerTemplate template;
    private final LinkedBlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final List<SerialRingEndpoint> endpoints = new CopyOnWriteArrayList<>();
    private volatile CountDownLatch gate = new CountDownLatch(0);
    private CompletableFuture<String> write = new CompletableFuture<>();

    Application() {
        camel.addComponent("serialring", new SerialRingComponent());
        camel.start();
        template = camel.createProducerTemplate();
    }

    static String describe(Throwable failure) {
        return failure.getCause() == null ? failure.toString() : failure + "\n" + describe(failure.getCause());
    }

    void consume(String uri) throws Exception {
        RouteBuilder.addRoutes(
                camel,
                routes -> routes.from(endpoint(uri)).routeId(ROUTE).process(exchange -> {
                    gate.await();
                    messages.add(new String(exchange.getMessage().getBody(byte[].class), ISO_8859_1));
                }));
    }

    void stall() {
        gate = new CountDownLatch(1);
    }

    void proceed() {
        gate.countDown();
    }

    void suspend() throws Exception {
        camel.getRouteController().suspendRoute(ROUTE);
    }

    void resume() throws Exception {
        camel.getRouteController().resumeRoute(ROUTE);
    }

    /** Those that have come since the last call. */
    List<String> messages() {
        List<String> taken = new ArrayList<>();
        messages.drainTo(taken);
        return taken;
    }

    Long counter(String name) {
        return endpoints.get(0).getCounters().get(name);
    }

    String state() {
        return endpoints.get(0).getPortState() + ": " + endpoints.get(0).getPortDetail();
    }

    /** Begins a write, with headers such as {@code SetDtr=false}. */
    void send(String uri, String body, List<String> controls) {
        SerialRingEndpoint endpoint = endpoint(uri);
        Map<String, Object> headers = new HashMap<>();
        controls.forEach(control -> headers.put("CamelSerialRing" + control.split("=")[0], control.split("=")[1]));
        write = CompletableFuture.runAsync(
                        () -> template.sendBodyAndHeaders(endpoint, body.getBytes(ISO_8859_1), headers))
                .handle((nothing, failure) -> failure == null ? "written" : describe(failure));
    }

    /** Empty while the write is under way. */
    String outcome() {
        return write.getNow("");
    }

    void stop() {
        proceed();
        template.stop();
        camel.stop();
    }

    private SerialRingEndpoint endpoint(String uri) {
        SerialRingEndpoint endpoint = camel.getEndpoint("serialring:" + uri, SerialRingEndpoint.class);
        endpoints.add(endpoint);
        return endpoint;
    }
}
