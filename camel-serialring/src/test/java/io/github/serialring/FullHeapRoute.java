package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** The main class of a JVM whose heap is filled several times while its route runs. */
final class FullHeapRoute {
    private static volatile Object hog;

    private FullHeapRoute() {}

    public static void main(String[] arguments) throws Exception {
        BitSet numbers = new BitSet(1 << 20);
        AtomicInteger cut = new AtomicInteger();
        AtomicBoolean ended = new AtomicBoolean();
        DefaultCamelContext context = new DefaultCamelContext();
        context.disableJMX();
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from(arguments[0]).process(exchange -> {
                    int length = exchange.getMessage().getBody(byte[].class).length;
                    numbers.set(exchange.getMessage().getHeader(SerialRingConstants.SEQUENCE, Integer.class));
                    cut.addAndGet(length == 1 || length == 3 || length == 30_000 ? 0 : 1);
                    ended.compareAndSet(false, length == 3);
                }));
        context.start();
        SerialRingEndpoint endpoint = context.getEndpoint(arguments[0], SerialRingEndpoint.class);
        // The JVM gives up for good on a class whose initializer finds no memory, Camel's and the JDK's too.
        System.out.println("warm");
        eventually().until(() -> endpoint.getCounters().get("deliveredMessages") > 0);
        System.out.println("hogging");
        for (int round = 0; round < 5; round++) {
            fillHeap();
            // How long the heap stays full is the input here.
            Thread.sleep(200);
            hog = null;
            Thread.sleep(50);
        }
        System.out.println("freed");
        eventually().until(() -> ended.get() && endpoint.getCounters().get("pendingBytes") == 0);
        eventually().until(() -> endpoint.getCounters().get("inFlight") == 0);
        Map<String, Long> counters = endpoint.getCounters();
        long missing = numbers.length() - 1 - numbers.cardinality() - counters.get("failedMessages");
        System.out.println(counters + "\nsettled with " + cut + " cut, " + Math.max(0, missing) + " missing, "
                + counters.get("disconnects") + " disconnects");
    }

    private static void fillHeap() {
        for (int size = 1 << 16; size > 0; size /= 8) {
            try {
                while (true) {
                    Object[] link = new Object[size];
                    link[0] = hog;
                    hog = link;
                }
            } catch (OutOfMemoryError e) {
                // Smaller pieces may still fit.
            }
        }
    }
}
