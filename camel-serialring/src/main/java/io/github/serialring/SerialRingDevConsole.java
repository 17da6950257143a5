package io.github.serialring;

import java.util.List;
import java.util.Map;
import org.apache.camel.spi.annotations.DevConsole;
import org.apache.camel.support.console.AbstractDevConsole;
import org.apache.camel.util.json.JsonArray;
import org.apache.camel.util.json.JsonObject;

/** The {@code serialring} page of Camel's developer console. Camel creates it by name. */
@DevConsole(name = "serialring", displayName = "SerialRing", description = "Serial ports, their state and counters")
public class SerialRingDevConsole extends AbstractDevConsole {
    public SerialRingDevConsole() {
        super("camel", "serialring", "SerialRing", "Serial ports, their state and counters");
    }

    @Override
    protected String doCallText(Map<String, Object> options) {
        StringBuilder text = new StringBuilder();
        for (SharedPort port : ports()) {
            text.append("\n    Port: ").append(port.port().name());
            text.append("\n    State: ").append(port.state());
            text.append(" (").append(port.port().status().detail()).append(")\n");
            port.counters().forEach((name, value) -> text.append("        " + name + ": " + value + "\n"));
        }
        return text.toString();
    }

    @Override
    protected Map<String, Object> doCallJson(Map<String, Object> options) {
        JsonArray ports = new JsonArray();
        for (SharedPort port : ports()) {
            ports.add(new JsonObject(Map.of(
                    "port", port.port().name(),
                    "state", port.state(),
                    "detail", port.port().status().detail(),
                    "counters", new JsonObject(port.counters()))));
        }
        return new JsonObject(Map.of("ports", ports));
    }

    private List<SharedPort> ports() {
        return getCamelContext().getComponentNames().stream()
                .map(getCamelContext()::hasComponent)
                .filter(SerialRingComponent.class::isInstance)
                .flatMap(component -> ((SerialRingComponent) component).ports().inUse().stream())
                .toList();
    }
}
