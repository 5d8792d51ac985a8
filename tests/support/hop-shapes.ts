// The names in the exchanges between Hop 2.19's hop-run and its server, as recorded on loopback.
const lists = (names) =>
  Object.fromEntries(Object.entries<string>(names).map(([name, list]) => [name, list.split(' ')]));

/** Each element's children. */
export const XML_SHAPES = lists({
  webresult: 'result message id',
  'pipeline-status':
    'pipeline_name id status_desc error_desc log_date execution_start_date execution_end_date paused transform_status_list first_log_line_nr last_log_line_nr result logging_string',
  transform_status:
    'transformName copy linesRead linesWritten linesInput linesOutput linesUpdated linesRejected errors input_buffer_size output_buffer_size statusDescription seconds speed priority stopped paused log_text',
  result:
    'lines_input lines_output lines_read lines_written lines_updated lines_rejected lines_deleted nr_errors nr_files_retrieved entry_nr result exit_status is_stopped log_channel_id log_text elapsedTimeMillis executionId containerId',
  'workflow-status':
    'workflowname id status_desc error_desc log_date execution_start_date execution_end_date logging_string first_log_line_nr last_log_line_nr action_status_list workflow_tracker result',
  action_status: 'name status result',
  serverstatus:
    'statusdesc shutting_down memory_free memory_total cpu_cores cpu_process_time uptime thread_count load_avg os_name os_version os_arch pipeline_status_list workflow_status_list',
  'value-meta':
    'type storagetype name length precision origin comments conversion_Mask decimal_symbol grouping_symbol currency_symbol trim_type case_insensitive collator_disabled collator_strength sort_descending output_padding date_format_lenient date_format_locale date_format_timezone lenient_string_to_number',
  pipeline_configuration: 'pipeline pipeline_execution_configuration metastore_json',
  pipeline_execution_configuration:
    'pass_export parameters variables log_level log_file log_filename log_file_append create_parent_folder clear_log show_subcomponents run_configuration',
  workflow_configuration: 'workflow workflow_execution_configuration metastore_json',
  workflow_execution_configuration:
    'parameters variables log_level clear_log start_copy_name gather_metrics expand_remote_workflow run_configuration',
});

/** The properties of each status. */
export const JSON_SHAPES = lists({
  pipeline:
    'id pipelineName statusDescription errorDescription loggingString firstLoggingLineNr lastLoggingLineNr logDate transformStatusList result paused executionStartDate executionEndDate finished stopped running waiting nrTransformErrors',
  workflow:
    'workflowName id statusDescription errorDescription loggingString firstLoggingLineNr lastLoggingLineNr actionStatusList result logDate executionStartDate executionEndDate finished stopped running waiting',
  server:
    'statusDescription errorDescription shuttingDown pipelineStatusList workflowStatusList memoryFree memoryTotal cpuCores cpuProcessTime uptime threadCount loadAvg osName osVersion osArchitecture',
});

/** The routes that its client calls, in order. The last is repeated until the run ends. */
export const CALLS = {
  pipeline: ['registerPipeline', 'prepareExec', 'pipelineStatus', 'startExec', 'pipelineStatus'],
  workflow: ['registerWorkflow', 'startWorkflow', 'workflowStatus'],
};
