package io.github.serialring.examples.gateway;

import org.apache.camel.main.Main;

/** Starts Camel with the packaged routes and settings, and with {@code ./gateway.properties} if there is one. */
public final class Gateway {
    private Gateway() {}

    public static void main(String[] arguments) throws Exception {
        Main main = new Main();
        main.setPropertyPlaceholderLocations("file:gateway.properties;optional=true,classpath:application.properties");
        System.exit(main.run(arguments));
    }
}
