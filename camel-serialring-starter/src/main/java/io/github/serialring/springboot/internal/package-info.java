/** The component's options as Spring Boot properties. Not for use by applications. */
@NullMarked
package io.github.serialring.springboot.internal;

import org.jspecify.annotations.NullMarked;
