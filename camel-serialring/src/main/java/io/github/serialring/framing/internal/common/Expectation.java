package io.github.serialring.framing.internal.common;

/** What a protocol knows about the reply to one request. */
public interface Expectation {
    /** For a framing that knows nothing. */
    Expectation ANY = body -> Verdict.REPLY;

    enum Verdict {
        REPLY,
        OTHER,
        /** The request itself, as a two-wire adapter hands it back. */
        ECHO,
        /** A reply that equals the request. It was an echo if another follows. */
        REPLY_OR_ECHO
    }

    /** Gives the expectations of one connection, and may learn from them. */
    interface Source {
        Expectation of(byte[] request, boolean echoIsRemoved);
    }

    /** Judges each valid message in turn. */
    Verdict judge(byte[] body);

    /** Whether a damaged message looks as if it was meant to be the reply. */
    default boolean resembles(byte[] damaged) {
        return true;
    }

    /** The message as it would be if it came from whom the request was for. */
    default byte[] readdressed(byte[] body) {
        return body;
    }

    default boolean isBroadcast() {
        return false;
    }
}
