package io.github.serialring.internal.monitoring;

import io.github.serialring.internal.port.Port;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.apache.camel.CamelContext;

/** A port's counters as meters. This is the only class that needs Micrometer, and is not loaded without it. */
final class PortMeters {
    private PortMeters() {}

    /** Returns what removes them again. */
    static Runnable register(Port port, CamelContext context) {
        Set<MeterRegistry> found = context.getRegistry().findByType(MeterRegistry.class);
        List<Runnable> removals = new ArrayList<>();
        for (MeterRegistry registry : found.isEmpty() ? Set.of(Metrics.globalRegistry) : found) {
            meters(port, registry).forEach(meter -> removals.add(() -> registry.remove(meter)));
        }
        return () -> removals.forEach(Runnable::run);
    }

    private static List<Meter> meters(Port port, MeterRegistry registry) {
        Tags tags = Tags.of("port", port.name());
        List<Meter> meters = new ArrayList<>();
        meters.add(
                Gauge.builder("serialring.up", port, shared -> shared.status().isUp() ? 1 : 0)
                        .tags(tags)
                        .register(registry));
        for (String counter : port.counters().keySet()) {
            String name = "serialring." + counter.replaceAll("[A-Z]", ".$0").toLowerCase(Locale.ROOT);
            ToDoubleFunction<Port> value = shared -> shared.counters().getOrDefault(counter, 0L);
            meters.add(
                    Port.isGauge(counter)
                            ? Gauge.builder(name, port, value).tags(tags).register(registry)
                            : FunctionCounter.builder(name, port, value)
                                    .tags(tags)
                                    .register(registry));
        }
        return meters;
    }
}
