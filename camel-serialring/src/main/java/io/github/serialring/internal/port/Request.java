package io.github.serialring.internal.port;

import java.nio.charset.Charset;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A write that waits for its reply. */
final class Request {
    /** The pattern runs on the thread that drains the port, so its backtracking must be bounded. */
    private static final int MOST_MATCH_STEPS = 5_000_000;

    final CompletableFuture<Received> reply = new CompletableFuture<>();

    private final @Nullable Pattern pattern;
    private final Charset charset;
    private volatile long firstPosition = Long.MAX_VALUE;

    Request(@Nullable Pattern pattern, Charset charset) {
        this.pattern = pattern;
        this.charset = charset;
    }

    /** Called just before the write: a message that began earlier cannot be its reply. */
    void acceptFrom(long position) {
        firstPosition = position;
    }

    boolean takeAsReply(Frame frame, String port) {
        return frame.position >= firstPosition
                && frame.status.isValid()
                && !reply.isDone()
                && matches(frame)
                && reply.complete(frame.toReply(port));
    }

    private boolean matches(Frame frame) {
        if (pattern == null) {
            return true;
        }
        try {
            return pattern.matcher(new MeteredText(new String(frame.bytes, frame.offset, frame.length, charset)))
                    .find();
        } catch (IllegalStateException | StackOverflowError e) {
            reply.completeExceptionally(new IllegalArgumentException("replyPattern " + pattern
                    + " is too costly on a message of " + frame.length + " bytes; simplify it"));
            return false;
        }
    }

    private static final class MeteredText implements CharSequence {
        private final String text;
        private int steps;

        MeteredText(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++steps > MOST_MATCH_STEPS) {
                throw new IllegalStateException("too many steps");
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
