package io.github.serialring;

import io.github.serialring.framing.FramerFactory;
import io.github.serialring.internal.link.ExitGuard;
import io.github.serialring.internal.text.OptionValues;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.camel.Endpoint;
import org.apache.camel.PropertyBindingException;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.HealthCheckComponent;

/** Creates {@code serialring:} endpoints. Options set here are their defaults. */
@Component("serialring")
public class SerialRingComponent extends HealthCheckComponent {
    /** Set without Camel's binding, which would take a value such as {@code #} for the name of a bean. */
    private static final Map<String, BiConsumer<SerialRingConfiguration, String>> LITERAL_OPTIONS = Map.of(
            "markers", SerialRingConfiguration::setMarkers,
            "delimiter", SerialRingConfiguration::setDelimiter,
            "start", SerialRingConfiguration::setStart,
            "onConnect", SerialRingConfiguration::setOnConnect,
            "suffix", SerialRingConfiguration::setSuffix,
            "replyPattern", SerialRingConfiguration::setReplyPattern);

    private static final Map<Class<?>, String> ACCEPTED_BY_TYPE = Map.of(
            int.class, "a whole number",
            Integer.class, "a whole number",
            double.class, "a number",
            boolean.class, "true or false",
            Boolean.class, "true or false",
            Duration.class, "a time such as 500 (milliseconds) or 2s",
            FramerFactory.class, "#name of a bean that implements FramerFactory");

    private final SharedPorts ports = new SharedPorts();
    private final Runnable exitGuard = this::awaitExit;

    @Metadata(description = "The defaults of all endpoints.", label = "advanced")
    private SerialRingConfiguration configuration = new SerialRingConfiguration();

    public SerialRingConfiguration getConfiguration() {
        return configuration;
    }

    public void setConfiguration(SerialRingConfiguration configuration) {
        this.configuration = configuration;
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        Set<String> given = new HashSet<>(parameters.keySet());
        SerialRingEndpoint endpoint = new SerialRingEndpoint(uri, this, remaining, given);
        for (String option : given) {
            if (parameters.get(option) instanceof List<?> values) {
                throw OptionValues.invalid(option, values, "one value");
            }
            BiConsumer<SerialRingConfiguration, String> literal = LITERAL_OPTIONS.get(option);
            if (literal != null) {
                literal.accept(endpoint.getConfiguration(), String.valueOf(parameters.remove(option)));
            }
        }
        try {
            setProperties(endpoint, parameters);
        } catch (PropertyBindingException e) {
            throw explained(e);
        }
        endpoint.checkOptions();
        return endpoint;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        ExitGuard.add(exitGuard);
    }

    @Override
    protected void doStop() throws Exception {
        ExitGuard.remove(exitGuard);
        super.doStop();
    }

    SharedPorts ports() {
        return ports;
    }

    private void awaitExit() {
        ports.awaitExit(getCamelContext());
    }

    private RuntimeException explained(PropertyBindingException failure) {
        Class<?> type = getEndpointPropertyConfigurer() instanceof PropertyConfigurerGetter options
                ? options.getOptionType(failure.getPropertyName(), true)
                : null;
        String accepted = type == null ? null : ACCEPTED_BY_TYPE.get(type);
        if (accepted == null) {
            return failure;
        }
        RuntimeException explained = OptionValues.invalid(failure.getPropertyName(), failure.getValue(), accepted);
        explained.addSuppressed(failure);
        return explained;
    }
}
