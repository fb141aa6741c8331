"""Reports for people: the counts that every view gives, and one page to file with the job."""
