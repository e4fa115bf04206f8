package dev.varve.integration;

import dev.varve.policy.Store;

class S3Test extends CloudTest {
    S3Test() {
        super(Store.Service.S3);
    }
}
