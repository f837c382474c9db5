package io.gridbridge.spi;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a part of the SPI that a later release may change. No part has this mark now. */
@Documented
@Retention(RetentionPolicy.CLASS)
public @interface Experimental {}
