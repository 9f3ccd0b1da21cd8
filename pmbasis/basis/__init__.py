"""The knowledge: schema, loader, time codes and graph."""
