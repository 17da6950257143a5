package io.github.serialring.framing.internal.text;

import io.github.serialring.framing.FrameSink;
import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;

/** Text without a checksum: a silence or the end of the input completes a message, and a cut does not. */
abstract class TextFramer implements Framer {
    /** Ends the message in progress, if there is one. */
    abstract void end(Status status, FrameSink sink);

    @Override
    public final void silence(FrameSink sink) {
        end(Status.UNCHECKED, sink);
    }

    @Override
    public final void cut(FrameSink sink) {
        end(Status.PARTIAL, sink);
    }

    @Override
    public final void endOfInput(FrameSink sink) {
        end(Status.UNCHECKED, sink);
    }
}
