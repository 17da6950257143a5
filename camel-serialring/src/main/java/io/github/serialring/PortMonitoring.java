package io.github.serialring;

import java.util.ArrayList;
import java.util.List;
import org.apache.camel.CamelContext;

/** Shows a port's counters over JMX and Micrometer, wherever those are in use, for as long as the port is. */
final class PortMonitoring {
    private final List<Runnable> removals = new ArrayList<>();

    PortMonitoring(SharedPort port, CamelContext context) {
        if (context.getManagementStrategy().getManagementAgent() != null) {
            removals.add(PortMBean.register(port, context));
        }
        if (hasMicrometer()) {
            removals.add(PortMeters.register(port, context));
        }
    }

    void close() {
        removals.forEach(Runnable::run);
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
