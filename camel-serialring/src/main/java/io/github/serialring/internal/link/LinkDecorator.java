package io.github.serialring.internal.link;

/** A bean of this type in Camel's registry wraps every link that is opened, to watch or disturb its bytes. */
@FunctionalInterface
public interface LinkDecorator {
    Link decorate(Link link);
}
