"""The paper's own content: its applications, and the ledger of its claims."""
