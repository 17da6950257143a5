package io.github.serialring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Pty;
import io.github.serialring.testkit.Waits;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.management.ManagementFactory;
import java.util.List;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.console.DevConsole;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.apache.camel.health.HealthCheckRegistry;
import org.apache.camel.health.HealthCheckRepository;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.util.json.JsonObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OperationsTest extends DeviceTest {
    @ParameterizedTest
    @ValueSource(strings = {"consumers", "producers"})
    void readinessIsDownWithTheReasonWhileThePortIsAndLivenessStaysUp(String repository) throws Exception {
        HealthCheckRegistry registry = HealthCheckRegistry.get(rig.context);
        HealthCheckRepository checks = (HealthCheckRepository) registry.resolveById(repository);
        checks.setEnabled(true);
        registry.register(checks);
        rig.startRoute(port.toString(), route -> route.to("serialring:" + port));
        assertThat(readiness()).isNotEmpty().allMatch(result -> result.getState() == HealthCheck.State.UP);

        device.unplug(port);
        rig.awaitState("down");

        assertThat(readiness())
                .anyMatch(result -> result.getState() == HealthCheck.State.DOWN
                        && result.getMessage()
                                .orElseThrow()
                                .matches("Port " + port + " is not ready: .*(unplugged|missing).*"));
        assertThat(HealthCheckHelper.invokeLiveness(rig.context))
                .allMatch(result -> result.getState() == HealthCheck.State.UP);
        device = Pty.openAt(port);
        rig.awaitState("open");
        assertThat(readiness()).allMatch(result -> result.getState() == HealthCheck.State.UP);
    }

    @Test
    void countersAndRingFillAreAttributesOverJmxUntilTheStop() throws Exception {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        ObjectName pattern =
                new ObjectName("org.apache.camel:type=serialring,name=" + ObjectName.quote(port.toString()) + ",*");
        try (DefaultCamelContext managed = new DefaultCamelContext()) {
            RouteBuilder.addRoutes(
                    managed, routes -> routes.from("serialring:" + port).log("got one"));
            managed.start();
            device.send("$A\n");
            ObjectName name = server.queryNames(pattern, null).iterator().next();

            Waits.eventually()
                    .until(() -> server.getAttribute(name, "DeliveredBytes").equals(3L));
            assertThat(server.getAttribute(name, "State")).isEqualTo("open");
            assertThat(server.getMBeanInfo(name).getAttributes())
                    .anyMatch(info -> info.getName().equals("RingUsedBlocks"));
        }
        assertThat(server.queryNames(pattern, null)).isEmpty();
    }

    @Test
    void countersAreMetersUntilTheStop() throws Exception {
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        rig.context.getRegistry().bind("meters", meters);
        rig.start(port.toString());
        device.send("$A\n");
        rig.awaitSettled(3);

        assertThat(meters.get("serialring.delivered.bytes")
                        .tag("port", port.toString())
                        .functionCounter()
                        .count())
                .isEqualTo(3);
        assertThat(meters.get("serialring.ring.blocks").gauge().value()).isEqualTo(1000);
        assertThat(meters.get("serialring.up").gauge().value()).isEqualTo(1);
        rig.close();
        assertThat(meters.getMeters()).isEmpty();
    }

    @Test
    void theDevConsoleShowsEachPort() throws Exception {
        rig.start(port.toString());
        device.send("$A\n");
        rig.awaitSettled(3);

        DevConsole console = PluginHelper.getDevConsoleResolver(rig.context).resolveDevConsole("serialring");

        assertThat((String) console.call(DevConsole.MediaType.TEXT))
                .contains("Port: " + port, "open at 9600 8N1", "deliveredBytes: 3");
        assertThat(((JsonObject) console.call(DevConsole.MediaType.JSON)).toJson())
                .contains("\"deliveredBytes\":3", "\"state\":\"open\"");
    }

    private List<HealthCheck.Result> readiness() {
        return List.copyOf(HealthCheckHelper.invokeReadiness(rig.context));
    }
}
