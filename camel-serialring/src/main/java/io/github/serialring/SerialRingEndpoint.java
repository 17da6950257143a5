package io.github.serialring;

import io.github.serialring.internal.link.PortAddress;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.api.management.ManagedAttribute;
import org.apache.camel.api.management.ManagedResource;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultEndpoint;

/** Read and write serial ports, with every byte delivered or counted. */
@UriEndpoint(
        firstVersion = "4.8.5",
        scheme = "serialring",
        title = "SerialRing",
        syntax = "serialring:port",
        category = {Category.IOT},
        headersClass = SerialRingConstants.class)
@ManagedResource(description = "Managed SerialRing endpoint")
public class SerialRingEndpoint extends DefaultEndpoint {
    @UriPath(
            description = "A device such as /dev/ttyUSB0 or COM10, usb:VENDOR:PRODUCT with an optional :SERIAL,"
                    + " tcp://host:port, rfc2217://host:port, or replay: and a file or classpath: resource.")
    @Metadata(required = true)
    private final String port;

    @UriParam
    private SerialRingConfiguration configuration;

    private final PortAddress address;
    private final SerialRingConfiguration defaults;
    private final Set<String> inUri;
    private final SharedPort sharedPort;

    SerialRingEndpoint(String uri, SerialRingComponent component, String port, Set<String> inUri) {
        super(uri, component);
        this.port = port;
        this.inUri = inUri;
        address = PortAddress.parse(port);
        defaults = component.getConfiguration().copy();
        configuration = defaults.copy();
        // A file can be read by many at once, so replays share nothing.
        sharedPort = component.ports().get(address instanceof PortAddress.Replay ? uri : port, port, component);
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        SerialRingConsumer consumer = new SerialRingConsumer(this, processor);
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    public Producer createProducer() {
        if (address instanceof PortAddress.Replay) {
            throw new IllegalArgumentException("Port " + port + " is a replay and cannot be written to");
        }
        return new SerialRingProducer(this);
    }

    @Override
    public SerialRingComponent getComponent() {
        return (SerialRingComponent) super.getComponent();
    }

    @ManagedAttribute(description = "The port as the URI names it")
    public String getPort() {
        return port;
    }

    /** One of {@code closed}, {@code opening}, {@code open}, {@code down}, or {@code finished} after a replay. */
    @ManagedAttribute(description = "closed, opening, open, down or finished")
    public String getPortState() {
        return sharedPort.state();
    }

    /** The line settings of an open port, or why it is not open, in words that may change. */
    @ManagedAttribute(description = "The line settings of an open port, or why it is not open")
    public String getPortDetail() {
        return sharedPort.port().status().detail();
    }

    /** The port's counters and gauges by name. They last as long as an endpoint that names the port. */
    @ManagedAttribute(description = "The port's counters and gauges")
    public Map<String, Long> getCounters() {
        return sharedPort.counters();
    }

    public SerialRingConfiguration getConfiguration() {
        return configuration;
    }

    public void setConfiguration(SerialRingConfiguration configuration) {
        this.configuration = configuration;
    }

    PortAddress address() {
        return address;
    }

    SharedPort sharedPort() {
        return sharedPort;
    }

    /** The options set on this endpoint, be it in its URI or by code. */
    Set<String> givenOptions() {
        Set<String> given = new HashSet<>(inUri);
        for (SharedOption option : SharedOption.ALL) {
            if (!option.agrees(configuration, defaults)) {
                given.add(option.name());
            }
        }
        return given;
    }

    EndpointOptions options() {
        return EndpointOptions.resolve(configuration, inUri);
    }

    void checkOptions() {
        PortOptions.resolve(address, configuration, givenOptions());
        options();
    }
}
