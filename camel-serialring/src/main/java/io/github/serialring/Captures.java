package io.github.serialring;

import io.github.serialring.internal.link.ReplayLink;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.camel.CamelContext;

/** Finds what {@code replay:} names: a file, or a resource of the application. It never reaches for the network. */
record Captures(CamelContext context) implements ReplayLink.Source {
    private static final String CLASSPATH = "classpath:";

    @Override
    public InputStream open(String resource) throws IOException {
        if (resource.startsWith(CLASSPATH)) {
            String name = resource.substring(CLASSPATH.length()).replaceFirst("^/", "");
            InputStream found = context.getClassResolver().loadResourceAsStream(name);
            if (found == null) {
                throw new FileNotFoundException("the class path has no capture named " + name);
            }
            return found;
        }
        Path file = Path.of(resource.replaceFirst("^file:", "")).toAbsolutePath();
        if (!Files.isRegularFile(file)) {
            throw new FileNotFoundException("there is no capture file at " + file);
        }
        if (!Files.isReadable(file)) {
            throw new FileNotFoundException("permission to read " + file + " is denied");
        }
        return Files.newInputStream(file);
    }
}
