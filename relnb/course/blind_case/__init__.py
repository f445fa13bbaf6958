"""The review that ends lesson 8: a made-up product, and a brief of facts that its file may not follow."""
