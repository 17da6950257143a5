package io.github.serialring.cli;

import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;
import io.github.serialring.internal.tool.Toolbox;
import java.io.ByteArrayOutputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What one of the component's framers makes of a sample. */
final class Tally implements FrameSink {
    private final Map<List<String>, Integer> counts = new TreeMap<>(Comparator.comparing(List::toString));
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private final Predicate<byte[]> plausible;
    private final String options;
    private final int sampleSize;
    private int messages;
    private int verified;
    private int rejectedBytes;

    /** A message without a checksum counts only if it is {@code plausible}. */
    Tally(String options, byte[] sample, Predicate<byte[]> plausible) {
        this.options = options;
        this.plausible = plausible;
        sampleSize = sample.length;
        Framer framer = Toolbox.framer(options);
        framer.accept(sample, 0, sample.length, this);
        framer.cut(this);
    }

    int messages() {
        return messages;
    }

    int verified() {
        return verified;
    }

    double share() {
        return 1 - (double) rejectedBytes / sampleSize;
    }

    Guess toGuess(boolean confirmed) {
        return new Guess(options, confirmed, share(), counts);
    }

    @Override
    public void append(byte[] bytes, int offset, int length) {
        body.write(bytes, offset, length);
    }

    @Override
    public void end(Status status, @Nullable String protocol, @Nullable String type) {
        if (status == Status.OK || (status.isValid() && plausible.test(body.toByteArray()))) {
            messages++;
            verified += status == Status.OK ? 1 : 0;
            counts.merge(List.of(Objects.toString(protocol, "-"), Objects.toString(type, "-")), 1, Integer::sum);
        } else {
            rejectedBytes += body.size();
        }
        body.reset();
    }

    @Override
    public void skip(int length) {}
}
