export * from '$lib/formats/sql/settings';
