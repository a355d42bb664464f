"""What calls take and give, as plain objects. Import them from `fairseat_api`."""
