"""The paper's examples (sections 5 to 8, appendix C), and the setting in which section 9's theorems are measured."""
