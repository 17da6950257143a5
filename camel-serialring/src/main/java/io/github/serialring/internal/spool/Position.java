package io.github.serialring.internal.spool;

/**
 * A place between two records.
 *
 * @param segment the id of a segment, which is the ordinal of its first message
 * @param ordinal how many messages the spool has held before this place
 */
public record Position(long segment, long offset, long ordinal) {}
