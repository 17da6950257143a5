package io.github.serialring.framing.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;
import java.util.ArrayList;
import java.util.List;

/** A sink that remembers what a framer told it. Bodies are kept as Latin-1 text, which loses no byte. */
final class Recorder implements FrameSink {
    record Frame(String body, Status status, String protocol, String type) {}

    final List<Frame> frames = new ArrayList<>();
    long skipped;
    private final StringBuilder body = new StringBuilder();

    Recorder feed(Framer framer, String... reads) {
        for (String read : reads) {
            framer.accept(read.getBytes(ISO_8859_1), 0, read.length(), this);
        }
        return this;
    }

    List<String> validBodies() {
        return frames.stream()
                .filter(frame -> frame.status().isValid())
                .map(Frame::body)
                .toList();
    }

    @Override
    public void append(byte[] bytes, int offset, int length) {
        body.append(new String(bytes, offset, length, ISO_8859_1));
    }

    @Override
    public void end(Status status, String protocol, String type) {
        frames.add(new Frame(body.toString(), status, protocol, type));
        body.setLength(0);
    }

    @Override
    public void skip(int length) {
        skipped += length;
    }
}
