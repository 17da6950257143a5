package io.github.serialring;

import java.util.concurrent.CountDownLatch;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.main.Main;

/** The main class of the tests that need a JVM of their own: prints each message, then the counters. */
final class ChildRoute {
    private ChildRoute() {}

    /** Takes "main" or "plain", the URI, and the milliseconds that the route spends on a message. */
    public static void main(String[] arguments) throws Exception {
        RouteBuilder routes = new RouteBuilder() {
            @Override
            public void configure() {
                from(arguments[1]).process(exchange -> {
                    Thread.sleep(Long.parseLong(arguments[2]));
                    SerialRingEndpoint endpoint = (SerialRingEndpoint) exchange.getFromEndpoint();
                    System.out.println("got "
                            + exchange.getMessage().getBody(String.class).strip() + " " + endpoint.getCounters());
                });
            }
        };
        if (arguments[0].equals("main")) {
            Main main = new Main();
            main.configure().withJmxEnabled(false).addRoutesBuilder(routes);
            main.run();
        } else {
            DefaultCamelContext context = new DefaultCamelContext();
            context.disableJMX();
            context.addRoutes(routes);
            context.start();
            new CountDownLatch(1).await();
        }
    }
}
