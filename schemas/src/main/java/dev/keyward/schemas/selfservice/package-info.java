/** What an end user is told of their own API access, and how they switch it. */
@NullMarked
package dev.keyward.schemas.selfservice;

import org.jspecify.annotations.NullMarked;
