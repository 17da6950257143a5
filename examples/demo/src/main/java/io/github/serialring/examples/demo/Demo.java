package io.github.serialring.examples.demo;

import io.github.serialring.SerialRingConstants;
import io.github.serialring.SerialRingEndpoint;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** Prints the messages of the sample, or of {@code -Dport} until Ctrl-C. */
public final class Demo {
    private Demo() {}

    public static void main(String[] arguments) throws Exception {
        String uri = "serialring:" + System.getProperty("port", "replay:classpath:sample.bin") + "?baudRate="
                + System.getProperty("baudRate", "9600") + "&strip=true&encoding=ISO-8859-1";
        CamelContext camel = new DefaultCamelContext();
        RouteBuilder.addRoutes(camel, routes -> routes.from(uri).process(exchange -> print(exchange.getMessage())));

        CountDownLatch interrupted = new CountDownLatch(1);
        CountDownLatch counted = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            interrupted.countDown();
            try {
                counted.await(1, TimeUnit.MINUTES);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }));
        try {
            // Only now, so that a signal after the first message always gets the totals.
            camel.start();
            SerialRingEndpoint port = camel.getEndpoint(uri, SerialRingEndpoint.class);
            boolean done = false;
            while (!done) {
                done = interrupted.await(50, TimeUnit.MILLISECONDS)
                        || port.getPortState().equals("finished");
            }
            camel.stop();
            Map<String, Long> counters = port.getCounters();
            System.out.println(
                    counters.get("deliveredMessages") + " messages from " + counters.get("readBytes") + " bytes");
        } finally {
            counted.countDown();
        }
    }

    private static void print(Message message) {
        // A device must not be able to send commands to the terminal.
        String text = message.getBody(String.class)
                .chars()
                .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : "\\x%02x".formatted(c))
                .collect(Collectors.joining());
        System.out.println(message.getHeader(SerialRingConstants.SEQUENCE) + " " + text);
    }
}
