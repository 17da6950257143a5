package io.github.serialring;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The options of all endpoints that use one port, laid over each other. */
record MergedOptions(SerialRingConfiguration options, Set<String> given) {

    /** Throws if two started endpoints give an option different values. Idle ones only fill the gaps. */
    static MergedOptions of(Collection<SerialRingEndpoint> endpoints, Collection<SerialRingEndpoint> idle) {
        SerialRingConfiguration merged =
                endpoints.iterator().next().getConfiguration().copy();
        Map<String, SerialRingEndpoint> givers = new HashMap<>();
        for (SerialRingEndpoint endpoint : endpoints) {
            Set<String> given = endpoint.givenOptions();
            SerialRingConfiguration own = endpoint.getConfiguration();
            for (SharedOption option : SharedOption.ALL) {
                if (!given.contains(option.name())) {
                    continue;
                }
                if (givers.putIfAbsent(option.name(), endpoint) != null && !option.agrees(own, merged)) {
                    throw new IllegalArgumentException("Option " + option.name() + " of port " + endpoint.getPort()
                            + " is '" + option.value().apply(merged) + "' on one endpoint and '"
                            + option.value().apply(own) + "' on another. Give it once; it applies to all of them");
                }
                option.copy().accept(own, merged);
            }
        }
        for (SharedOption option : SharedOption.ALL) {
            if (!givers.containsKey(option.name())) {
                idle.stream()
                        .filter(endpoint -> endpoint.givenOptions().contains(option.name()))
                        .findFirst()
                        .ifPresent(endpoint -> option.copy().accept(endpoint.getConfiguration(), merged));
            }
        }
        return new MergedOptions(merged, Set.copyOf(givers.keySet()));
    }

    boolean sameAs(MergedOptions other) {
        return SharedOption.ALL.stream().allMatch(option -> option.agrees(options, other.options));
    }
}
