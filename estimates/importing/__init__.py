"""From what users type, paste and upload to worksheets. Nothing here touches the database."""
