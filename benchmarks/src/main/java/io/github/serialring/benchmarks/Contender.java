package io.github.serialring.benchmarks;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortEvent;
import com.fazecast.jSerialComm.SerialPortMessageListener;
import io.github.serialring.SerialRingConstants;
import io.github.serialring.internal.link.SerialPorts;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;

/** The JVM that is measured. Arguments: the three counts of its {@link Meter}, a way to read, and its sources. */
public final class Contender {
    static final String START_UP = "Start-up, ms";

    private final CamelContext camel = new DefaultCamelContext();
    private final Meter meter;

    private Contender(Meter meter) {
        this.meter = meter;
    }

    public static void main(String[] arguments) throws Exception {
        Meter meter =
                new Meter(Long.parseLong(arguments[0]), Long.parseLong(arguments[1]), Long.parseLong(arguments[2]));
        Contender contender = new Contender(meter);
        contender.camel.start();
        long began = System.nanoTime();
        for (String source : List.of(arguments).subList(4, arguments.length)) {
            switch (arguments[3]) {
                case "listener" -> contender.listen(source);
                case "bare" -> contender.loop(source);
                default -> contender.route(source, arguments[3]);
            }
        }
        Meter.print(START_UP, (System.nanoTime() - began) / 1e6);
        System.out.println("ready");
        meter.done.await();
        meter.printTheRest();
        Runtime.getRuntime().halt(0);
    }

    /** {@code step} is "nothing", "header" to read one, or a URI to send to. */
    private void route(String from, String step) throws Exception {
        boolean readsHeader = step.equals("header");
        Processor end = exchange -> {
            if (readsHeader) {
                Objects.requireNonNull(exchange.getMessage().getHeader(SerialRingConstants.SEQUENCE));
            }
            if (meter.wantsDelay()) {
                meter.delayOf(exchange.getMessage().getBody(byte[].class));
            }
            meter.count(exchange.getMessage().getBody() instanceof List<?> batch ? batch.size() : 1);
        };
        RouteBuilder.addRoutes(camel, routes -> {
            RouteDefinition route = routes.from(from);
            (step.contains(":") ? route.to(step) : route).process(end);
        });
    }

    private void listen(String device) throws Exception {
        route("direct:in", "nothing");
        ProducerTemplate template = camel.createProducerTemplate();
        template.setDefaultEndpointUri("direct:in");
        open(device).addDataListener(new SerialPortMessageListener() {
            @Override
            public int getListeningEvents() {
                return SerialPort.LISTENING_EVENT_DATA_RECEIVED;
            }

            @Override
            public byte[] getMessageDelimiter() {
                return new byte[] {'\n'};
            }

            @Override
            public boolean delimiterIndicatesEndOfMessage() {
                return true;
            }

            @Override
            public void serialEvent(SerialPortEvent event) {
                template.sendBody(event.getReceivedData());
            }
        });
    }

    private void loop(String device) throws IOException {
        SerialPort port = open(device);
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, 100, 0);
        new Thread(() -> {
                    byte[] buffer = new byte[4096];
                    int spare = 0;
                    for (int count = 0; count >= 0; count = port.readBytes(buffer, buffer.length)) {
                        if (count > 0 && spare == 0 && meter.wantsDelay()) {
                            meter.delayOf(buffer);
                        }
                        meter.count((spare + count) / Feeder.SENTENCE_SIZE);
                        spare = (spare + count) % Feeder.SENTENCE_SIZE;
                    }
                })
                .start();
    }

    private static SerialPort open(String device) throws IOException {
        SerialPort port = SerialPorts.named(device);
        if (!port.openPort(0)) {
            throw new IOException("cannot open " + device);
        }
        return port;
    }
}
