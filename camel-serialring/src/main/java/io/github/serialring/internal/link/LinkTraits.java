package io.github.serialring.internal.link;

import java.util.List;

/**
 * What was learned about a link when it was opened.
 *
 * @param hasLine whether its baud rate and outputs can be set
 * @param caveats settings that did not take, for a warning each
 * @param latencyMillis how long an adapter may sit on bytes before it hands them over
 * @param adapterBytes how many it may hold
 */
public record LinkTraits(boolean hasLine, List<String> caveats, int latencyMillis, int adapterBytes) {
    static final LinkTraits NO_LINE = new LinkTraits(false, List.of(), 0, 0);
}
