"""What every reader of tables shares: cells, headers, numbers, dates, and the account of what was left out."""
