package io.github.serialring.framing.internal.layout;

import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.checksum.Verifier;
import io.github.serialring.framing.internal.common.FramingSettings;

/**
 * The end of a {@code delimiter} message, and where its checksum is.
 *
 * <pre>
 * data  checksum  delimiter             without a trailer
 * data  delimiter  trailer = checksum   with one
 * </pre>
 */
final class Ending {
    final byte[] delimiter;
    final int trailerLength;
    private final Verifier verifier;

    Ending(FramingSettings settings) {
        delimiter = settings.options().bytes("delimiter");
        verifier = settings.verifier();
        if (delimiter.length == 0) {
            throw new IllegalArgumentException(
                    "Option delimiter is needed with framing=delimiter and accepts bytes such as \\r\\n or hex:03");
        }
        int least = settings.options().get("trailerLength", Integer.class) == 0 ? 0 : verifier.size();
        trailerLength = settings.number("trailerLength", least, settings.maxMessageSize());
    }

    int length() {
        return delimiter.length + trailerLength;
    }

    /** {@code to} is the end of the trailer. */
    Status statusOf(byte[] bytes, int from, int to) {
        return verifier.statusOf(bytes, from, trailerLength > 0 ? to : to - delimiter.length);
    }
}
