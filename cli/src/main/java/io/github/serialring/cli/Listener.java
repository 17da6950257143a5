package io.github.serialring.cli;

import io.github.serialring.SerialRingComponent;
import io.github.serialring.SerialRingConfiguration;
import io.github.serialring.SerialRingEndpoint;
import io.github.serialring.internal.tool.Toolbox;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;

/** A route from one port: the commands read nothing in any other way. */
final class Listener implements AutoCloseable {
    private static final String SCHEME = "serialring:";
    private static final int STOP_SECONDS = 3;

    private final CamelContext camel = new DefaultCamelContext();
    private final SerialRingEndpoint endpoint;

    Listener(String portOrUri, Toolbox.@Nullable Tap tap, Consumer<Message> messages) throws Failure {
        SerialRingComponent component = new SerialRingComponent();
        component.getConfiguration().setRequirePort(true);
        camel.addComponent("serialring", component);
        camel.getShutdownStrategy().setTimeout(STOP_SECONDS);
        if (tap != null) {
            Toolbox.tap(camel, tap);
        }
        try {
            camel.start();
            endpoint = camel.getEndpoint(uriOf(portOrUri), SerialRingEndpoint.class);
            showOnly(endpoint.getConfiguration());
            RouteBuilder.addRoutes(
                    camel, routes -> routes.from(endpoint).process(exchange -> messages.accept(exchange.getMessage())));
        } catch (Exception e) {
            camel.stop();
            throw Failure.ofStart(e);
        }
    }

    /** A route's URI may be pasted as it is. Its spool would be emptied onto the screen, and the rest changes only bodies. */
    private static void showOnly(SerialRingConfiguration options) {
        if (options.getSpoolDirectory() != null) {
            throw new IllegalArgumentException(
                    "Leave spoolDirectory out: this command would use up the route's backlog");
        }
        options.setBatchSize(1);
        options.setEncoding(null);
    }

    static String uriOf(String portOrUri) {
        return portOrUri.startsWith(SCHEME) ? portOrUri : SCHEME + portOrUri;
    }

    /** What lies between the scheme and the options. */
    static String portOf(String portOrUri) {
        return uriOf(portOrUri)
                .substring(SCHEME.length())
                .replaceFirst("^//", "")
                .replaceFirst("\\?.*", "");
    }

    /** Whether a replay has ended and all of it has been handed over. */
    boolean finished() {
        return state().equals("finished") && counter("ringUsedBlocks") == 0 && counter("inFlight") == 0;
    }

    String state() {
        return endpoint.getPortState();
    }

    String detail() {
        return endpoint.getPortDetail();
    }

    Map<String, Long> counters() {
        return endpoint.getCounters();
    }

    long counter(String name) {
        return counters().getOrDefault(name, 0L);
    }

    @Override
    public void close() {
        camel.stop();
    }
}
