package io.github.serialring;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** The options of all endpoints that use one port, laid over each other. */
record MergedOptions(SerialRingConfiguration options, Set<String> given) {

    /** Throws if two started endpoints give an option different values. Idle ones only fill the gaps. */
    static MergedOptions of(Collection<SerialRingEndpoint> endpoints, Collection<SerialRingEndpoint> idle) {
        SerialRingConfiguration merged =
                endpoints.iterator().next().getConfiguration().copy();
        Set<String> givenByStarted = new HashSet<>();
        for (SerialRingEndpoint endpoint : endpoints) {
            Set<String> given = endpoint.givenOptions();
            SerialRingConfiguration own = endpoint.getConfiguration();
            for (SharedOption option : SharedOption.ALL) {
                if (!given.contains(option.name())) {
                    continue;
                }
                if (!givenByStarted.add(option.name()) && !option.agrees(own, merged)) {
                    throw new IllegalArgumentException("Option " + option.name() + " of port " + endpoint.getPort()
                            + " is '" + option.value().apply(merged) + "' on one endpoint and '"
                            + option.value().apply(own) + "' on another. Give it once; it applies to all of them");
                }
                option.copy().accept(own, merged);
            }
        }
        Set<String> filled = new HashSet<>(givenByStarted);
        for (SerialRingEndpoint endpoint : idle) {
            Set<String> given = endpoint.givenOptions();
            for (SharedOption option : SharedOption.ALL) {
                if (given.contains(option.name()) && filled.add(option.name())) {
                    option.copy().accept(endpoint.getConfiguration(), merged);
                }
            }
        }
        return new MergedOptions(merged, Set.copyOf(givenByStarted));
    }

    boolean sameAs(MergedOptions other) {
        return SharedOption.ALL.stream().allMatch(option -> option.agrees(options, other.options));
    }
}
