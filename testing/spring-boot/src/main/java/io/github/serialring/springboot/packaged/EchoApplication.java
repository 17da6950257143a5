package io.github.serialring.springboot.packaged;

import org.apache.camel.builder.LambdaRouteBuilder;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Writes each message back to the port that it came from. */
@SpringBootApplication
public class EchoApplication {
    public static void main(String[] arguments) {
        SpringApplication.run(EchoApplication.class, arguments);
    }

    @Bean
    LambdaRouteBuilder echo() {
        return routes -> routes.from("serialring:{{device}}").to("serialring:{{device}}");
    }
}
