package io.github.serialring.internal.monitoring;

import io.github.serialring.internal.port.Port;
import java.util.List;
import org.apache.camel.CamelContext;

/** Shows a port's counters over JMX and Micrometer, wherever those are in use, for as long as the port is. */
public final class PortMonitoring {
    private PortMonitoring() {}

    /** Returns what removes it again. */
    public static Runnable register(Port port, CamelContext context) {
        boolean managed = context.getManagementStrategy().getManagementAgent() != null;
        List<Runnable> removals = List.of(
                managed ? PortMBean.register(port, context) : () -> {},
                hasMicrometer() ? PortMeters.register(port, context) : () -> {});
        return () -> removals.forEach(Runnable::run);
    }

    private static boolean hasMicrometer() {
        try {
            Class.forName("io.micrometer.core.instrument.MeterRegistry", false, PortMonitoring.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
