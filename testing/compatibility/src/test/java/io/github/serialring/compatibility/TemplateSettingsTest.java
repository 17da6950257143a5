package io.github.serialring.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Pty;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

/** A Kamelet is a route template, and ours rely on how each Camel hands over a template's settings. */
class TemplateSettingsTest {
    @Test
    void aTemplatesSettingsReachThePortUnchanged() throws Exception {
        try (Pty device = Pty.open();
                CamelContext camel = new DefaultCamelContext()) {
            RouteBuilder.addRoutes(
                    camel,
                    routes -> routes.routeTemplate("source")
                            .from("serialring:{{port}}?kamelet={{routeId}}")
                            .stop());
            camel.start();

            camel.addRouteFromTemplate(
                    "one",
                    "source",
                    Map.of("routeId", "one", "port", device.path(), "baudRate", 4800, "on-connect", "AT+A=1&b\r\n"));

            assertThat(device.receiveText(10)).isEqualTo("AT+A=1&b\r\n");
            assertThat(device.baudRate()).isEqualTo(4800);
        }
    }
}
